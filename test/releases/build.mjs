// Bundles the public entries of each release, and of the working tree, into build/releases.

import { buildSync } from "esbuild";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

/** Add each release here, and never change one. */
export const RELEASES = { "0.1.0": "0b2fa4e", "0.2.0": "7097117" };

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const OUT = join(ROOT, "build/releases");

/** Returns the URL of the bundle. */
function bundle(name, folder, contents) {
  const outfile = join(OUT, `${name}.mjs`);
  buildSync({
    stdin: { contents, resolveDir: folder },
    // An interrupted build must not pass for a cached one.
    outfile: `${outfile}.part`,
    bundle: true,
    packages: "external",
    format: "esm",
    platform: "node",
    target: "node20",
    logLevel: "error",
  });
  renameSync(`${outfile}.part`, outfile);
  return pathToFileURL(outfile).href;
}

function bundleLibrary(name, folder) {
  const entries = ["src/index.ts", "src/node/index.ts", "src/store/index.ts"]
    .filter((entry) => existsSync(join(folder, entry)))
    .map((entry) => `export * from "./${entry}";`);
  return bundle(name, folder, entries.join("\n"));
}

export const buildToday = () => bundleLibrary("today", ROOT);

export const buildModels = () =>
  bundle("models", ROOT, 'export * from "./test/archives/text/random-models.ts";');

export function buildRelease(version) {
  const commit = RELEASES[version];
  const cached = join(OUT, `${commit}.mjs`);
  if (existsSync(cached)) return pathToFileURL(cached).href;
  if (spawnSync("git", ["cat-file", "-e", `${commit}^{commit}`], { cwd: ROOT }).status !== 0) {
    console.error(
      `${version} is commit ${commit}, which this checkout lacks. In a shallow clone, run "git fetch --unshallow".`,
    );
    process.exit(1);
  }
  const folder = join(OUT, commit);
  mkdirSync(folder, { recursive: true });
  try {
    const options = { cwd: ROOT, maxBuffer: 2 ** 28 };
    const input = execFileSync("git", ["archive", commit, "src", "tsconfig.json"], options);
    execFileSync("tar", ["-x"], { cwd: folder, input });
    return bundleLibrary(commit, folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
