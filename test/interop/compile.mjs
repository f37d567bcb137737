import { buildSync } from "esbuild";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, renameSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const build = join(root, "build/interop");
export const cppFolder = join(root, "test/interop/cpp");

const compiler = process.env.CXX ?? "g++";
// Nearly all the time goes into instantiating cereal's templates, and optimizing would double it.
const flags = ["-std=c++17", "-O0", "-Wfatal-errors", `-I${cppFolder}`];

/** Compiles one source, unless it and all that it includes are as they were last time. */
function compileObject(source) {
  const expanded = execFileSync(compiler, [...flags, "-E", source], { maxBuffer: 2 ** 28 });
  const hash = createHash("sha256").update(compiler).update(expanded).digest("hex").slice(0, 16);
  const object = join(build, "objects", `${basename(source)}.${hash}.o`);
  if (!existsSync(object)) {
    execFileSync(compiler, [...flags, "-c", source, "-o", `${object}.part`], { stdio: "inherit" });
    renameSync(`${object}.part`, object);
  }
  return object;
}

/** Builds a program, and returns a function that runs it and gives its standard output. */
export function compile(name, sources) {
  mkdirSync(join(build, "objects"), { recursive: true });
  const program = join(build, name);
  execFileSync(compiler, [...sources.map(compileObject), "-o", program], { stdio: "inherit" });
  return (...args) => execFileSync(program, args, { encoding: "utf8" });
}

/** Bundles TypeScript with our sources, and returns the path of the script. */
export function toScript(entry) {
  const outfile = join(build, `${basename(entry, ".ts")}.cjs`);
  const tsconfig = join(root, "tsconfig.json");
  const target = "node20";
  buildSync({ entryPoints: [entry], outfile, tsconfig, target, bundle: true, platform: "node" });
  return outfile;
}

/** The exports of a TypeScript module. */
export function bundle(entry) {
  return createRequire(import.meta.url)(toScript(entry));
}
