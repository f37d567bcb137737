#!/usr/bin/env node

import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { isMainThread } from "node:worker_threads";
import { run } from "./run.js";
import { importTypes } from "./types-module.js";
import { startWorker, workerTerminal } from "./worker.js";

/** The package that this file is in. The folder of a build has a package.json with no version. */
function ownPackage(folder: string): { file: string; version: string } {
  const file = join(folder, "package.json");
  const version = existsSync(file) && JSON.parse(readFileSync(file, "utf8")).version;
  if (version || folder === dirname(folder)) return { file, version: version || "unknown" };
  return ownPackage(dirname(folder));
}

// Not `__dirname` or `import.meta`, since this is built for both module systems.
const script = realpathSync(process.argv[1]);

if (isMainThread) {
  startWorker(script);
} else {
  const { file, version } = ownPackage(dirname(script));
  void run(process.argv.slice(2), {
    ...workerTerminal(),
    version,
    importTypes: (path) => importTypes(path, file),
  }).then((code) => (process.exitCode = code));
}
