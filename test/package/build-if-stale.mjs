// Builds dist, unless it is newer than all that it is built from.

import { execFileSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const FILES = ["package.json", "package-lock.json", "tsconfig.json", "tsconfig.build.json"];
const FOLDERS = ["src", "scripts"];
const WRITTEN_LAST = "dist/ts5.4";

const changedAt = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

// A folder's own time shows that a file has left it.
const inputs = [
  ...FILES,
  ...FOLDERS,
  ...FOLDERS.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((path) => join(folder, path)),
  ),
];

if (inputs.some((path) => changedAt(path) >= changedAt(WRITTEN_LAST)))
  execFileSync(process.execPath, ["scripts/build.mjs"], { cwd: root, stdio: "inherit" });
