// Builds dist/cjs and dist/esm.

import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { reserveInternalNames } from "./reserve-names.mjs";

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");

function compile(...flags) {
  execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json", ...flags], {
    stdio: "inherit",
  });
}

rmSync("dist", { recursive: true, force: true });
compile("--outDir", "dist/cjs", "--declaration");
compile("--outDir", "dist/esm", "--module", "es2022", "--moduleResolution", "bundler", "--noCheck");

reserveInternalNames();

// Bundlers look for `sideEffects` in the nearest package.json.
writeFileSync(
  "dist/esm/package.json",
  `${JSON.stringify({ type: "module", sideEffects: false })}\n`,
);

// One set of declarations serves both builds. With two, TypeScript would take the archives of one
// for different classes than those of the other.
writeFileSync("dist/esm/index.d.ts", 'export * from "../cjs/index.js";\n');
for (const entry of ["node", "store", "testing"])
  writeFileSync(`dist/esm/${entry}/index.d.ts`, `export * from "../../cjs/${entry}/index.js";\n`);
