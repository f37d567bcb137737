// Loads the module that `--types` names.

import { existsSync, readFileSync, realpathSync } from "node:fs";
import module from "node:module";
import { pathToFileURL } from "node:url";
import type { RootOptions } from "../core/format.js";
import type { TypeLike } from "../core/type.js";
import { Failure, messageOf } from "./failure.js";

export interface TypesModule {
  readonly Root: TypeLike<unknown>;
  readonly options: RootOptions & Record<string, unknown>;
}

// Node runs these hooks in a thread of their own. A module gets the library that is installed beside
// it, or else the command's, so that `npx cereal-ts` works in any folder.
const HOOKS = `
let given;
export function initialize(data) { given = data; }
export function resolve(specifier, context, next) {
  if (!/^cereal-ts($|\\/)/.test(specifier)) return next(specifier, context);
  return next(specifier, context).catch(() => next(specifier, { ...context, parentURL: given.ownUrl }));
}
export function load(url, context, next) {
  if (url !== given.url || given.source === undefined) return next(url, context);
  return { format: "module", source: given.source, shortCircuit: true };
}`;

interface Compiler {
  transpileModule(text: string, options: object): { outputText: string };
}

/** TypeScript as JavaScript, by the project's compiler. With none, Node 22.18 strips the types itself. */
function transpile(path: string): string | undefined {
  let compiler: Partial<Compiler> = {};
  try {
    compiler = module.createRequire(path)("typescript");
  } catch {
    // Not installed.
  }
  const compilerOptions = { module: "es2022", target: "es2022" };
  const output = compiler.transpileModule?.(readFileSync(path, "utf8"), { compilerOptions });
  if (output || ("typescript" in process.features && process.features.typescript))
    return output?.outputText;
  throw new Error(
    "TypeScript needs Node 22.18, or the typescript package; or write an .mjs module",
  );
}

/** `packageFile` is any file of the command's own package. */
export async function importTypes(given: string, packageFile: string): Promise<TypesModule> {
  if (!existsSync(given)) throw new Failure(`${given}: no such file`);
  let exports: Partial<TypesModule> & { default?: Partial<TypesModule> };
  try {
    const path = realpathSync(given);
    const url = pathToFileURL(path).href;
    const source = /\.m?ts$/.test(path) ? transpile(path) : undefined;
    // Before 20.6, Node has no hooks.
    module.register?.(`data:text/javascript,${encodeURIComponent(HOOKS)}`, {
      data: { url, source, ownUrl: pathToFileURL(packageFile).href },
    });
    // eslint-disable-next-line no-restricted-syntax -- the user's module, and none of ours
    exports = await import(url);
  } catch (thrown) {
    throw new Failure(`${given}: ${messageOf(thrown).split("\n")[0]}`);
  }
  const { Root, options = {} } = exports.Root ? exports : (exports.default ?? {});
  if (!Root) throw new Failure(`${given}: expected an export named Root, the type of the file`);
  return { Root, options };
}
