// Builds dist:
//   esm     a file for each source, for bundlers
//   bundle  the same in a few files, which Node imports much sooner, and the command
//   cjs     a few files of CommonJS, and the declarations
//   ts5.4   the declarations for TypeScript before 5.7

import { execFileSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { bundle } from "./bundle.mjs";
import { addModuleDeclarations, addOlderDeclarations } from "./declarations.mjs";
import { ENTRIES } from "./entries.mjs";
import { reserveInternalNames } from "./reserve-names.mjs";

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const MODULES = ["--outDir", "dist/esm", "--module", "es2022", "--moduleResolution", "bundler"];
const DECLARATIONS = ["--declaration", "--declarationDir", "dist/cjs"];

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json", ...MODULES, ...DECLARATIONS], {
  stdio: "inherit",
});

await bundle("dist/bundle", "esm", [...ENTRIES, "cli/main"]);
await bundle("dist/cjs", "cjs", ENTRIES);
chmodSync("dist/bundle/cli/main.js", 0o755);
// Nothing can import the command.
for (const folder of ["dist/esm/cli", "dist/cjs/cli"])
  rmSync(folder, { recursive: true, force: true });

// Bundlers look for `sideEffects` in the nearest package.json.
for (const folder of ["dist/esm", "dist/bundle"]) {
  const manifest = { type: "module", sideEffects: false };
  writeFileSync(`${folder}/package.json`, `${JSON.stringify(manifest)}\n`);
}

reserveInternalNames();
addModuleDeclarations("dist/cjs");
addOlderDeclarations("dist/cjs", "dist/ts5.4");
