// Bundles against the built package, as a project that has installed cereal-ts would.

import { buildSync } from "esbuild";
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

export function installBoard() {
  if (!existsSync(beside("board/node_modules/.package-lock.json")))
    execSync("npm ci --no-audit --no-fund", { cwd: beside("board") });
}

/** What is imported on demand becomes a file of its own. */
export function bundle(entry, options) {
  return buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: "esm",
    splitting: true,
    target: "es2022",
    outdir: "build",
    write: false,
    // An alias is resolved from the working folder, where the package finds itself by its `exports`.
    absWorkingDir: beside("../.."),
    alias: { "cereal-ts": "cereal-ts" },
    tsconfigRaw: { compilerOptions: { jsx: "react-jsx" } },
    ...options,
  });
}
