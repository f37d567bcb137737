import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import ts from "typescript";
import { ENTRIES } from "./entries.mjs";

/**
 * One set of declarations serves `import` and `require`. With two, TypeScript would take the
 * archives of one for different classes than those of the other.
 */
export function addModuleDeclarations(folder) {
  for (const entry of ENTRIES) {
    writeFileSync(`${folder}/${entry}.d.mts`, `export * from "./${basename(entry)}.js";\n`);
  }
}

// These have a type parameter from TypeScript 5.7 on. Before, naming one with an argument gives `any`.
const VIEW = /^((Big)?(Int|Uint|Float)\d+(Clamped)?Array|DataView|ArrayBufferView)$/;

function withoutBufferArguments(path, text) {
  let result = "";
  let done = 0;
  const visit = (node) => {
    const name = node.typeName ?? node.expression;
    if (!node.typeArguments || !VIEW.test(name?.text)) return ts.forEachChild(node, visit);
    result += text.slice(done, name.end);
    done = node.end;
  };
  visit(ts.createSourceFile(path, text, ts.ScriptTarget.Latest));
  return result + text.slice(done);
}

export function addOlderDeclarations(from, to) {
  for (const path of readdirSync(from, { recursive: true })) {
    if (!/\.d\.m?ts$/.test(path)) continue;
    const text = readFileSync(join(from, path), "utf8");
    mkdirSync(dirname(join(to, path)), { recursive: true });
    writeFileSync(join(to, path), withoutBufferArguments(path, text));
  }
}
