// Installs the folder `tools` if it has changed, and says where its programs are.

import { cpSync, existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root, run } from "./install.mjs";

const folder = join(root, "test/package/tools");
const modules = join(folder, "node_modules");
const lock = join(folder, "package-lock.json");
const installed = join(modules, ".installed-lock.json");

if (!existsSync(installed) || !readFileSync(installed).equals(readFileSync(lock))) {
  run(folder, "npm", "ci", "--no-audit", "--no-fund");
  cpSync(lock, installed);
}

export const NODE_24 = join(modules, "node/bin/node");

export const TYPESCRIPT = {
  oldest: join(modules, "typescript-oldest/bin/tsc"),
  ours: join(root, "node_modules/typescript/bin/tsc"),
  newest: join(modules, "typescript-newest/bin/tsc"),
};

export function importTool(name) {
  return import(pathToFileURL(createRequire(lock).resolve(name)));
}
