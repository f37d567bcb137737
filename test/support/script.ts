import { buildSync } from "esbuild";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A new folder that is removed after the current test file or `describe` block. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "cereal-ts-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Bundles a script with the sources into `folder`, for tests that need a process of their own. */
export function bundleScript(entry, folder) {
  const outfile = join(folder, `${entry.replace(/^.*[\\/]|\.ts$/g, "")}.cjs`);
  const tsconfig = join(__dirname, "../../tsconfig.json");
  buildSync({
    entryPoints: [entry],
    outfile,
    tsconfig,
    bundle: true,
    platform: "node",
    target: "node20",
  });
  return outfile;
}
