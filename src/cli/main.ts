#!/usr/bin/env node

import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { run } from "./run.js";
import { note } from "./terminal.js";
import { importTypes } from "./types-module.js";

/** The package that this file is in. The folder of a build has a package.json with no version. */
function ownPackage(folder: string): { file: string; version: string } {
  const file = join(folder, "package.json");
  const version = existsSync(file) && JSON.parse(readFileSync(file, "utf8")).version;
  if (version || folder === dirname(folder)) return { file, version: version || "unknown" };
  return ownPackage(dirname(folder));
}

// Not `__dirname` or `import.meta`, since this is built for both module systems.
const { file, version } = ownPackage(dirname(realpathSync(process.argv[1])));

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has all that it wants.
  if (error.code === "EPIPE") process.exit();
  note(process, `cereal-ts: standard output: ${error.message}`);
  process.exit(1);
});

void run(process.argv.slice(2), {
  get stdin() {
    return process.stdin;
  },
  stdout: process.stdout,
  stderr: process.stderr,
  env: process.env,
  version,
  importTypes: (path) => importTypes(path, file),
}).then((code) => (process.exitCode = code));
