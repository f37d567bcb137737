// Runs jest on Node 24, with the arguments given.

import { spawnSync } from "node:child_process";
import { root } from "./install.mjs";
import { NODE_24 } from "./tools.mjs";

const args = ["node_modules/jest/bin/jest.js", ...process.argv.slice(2)];
const { status, error } = spawnSync(NODE_24, args, { cwd: root, stdio: "inherit" });
if (error) throw error;
process.exitCode = status ?? 1;
