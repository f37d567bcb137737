// npm run bench [-- main more store stream weights scaling] [--only regex] [--node 24] [--passes n]
// [--rounds n] [--write]. With --write, the tables replace those of docs/performance.md.

import { execSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const local = (path) => fileURLToPath(new URL(path, import.meta.url));

if (!existsSync(local("peers/node_modules")))
  execSync("npm ci", { cwd: local("peers"), stdio: "inherit" });
execSync("npm run --silent build", { cwd: local(".."), stdio: "inherit" });

const { status } = spawnSync(
  process.execPath,
  ["--expose-gc", local("report.mjs"), ...process.argv.slice(2)],
  { stdio: "inherit" },
);
process.exitCode = status ?? 1;
