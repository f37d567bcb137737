// Installs the working tree into other projects, as a user would.

import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** Returns what the command prints; if it fails, throws with all of that. */
export function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: "utf8" });
  if (status === 0) return stdout;
  throw new Error(`${command} ${args.join(" ")}\n${error ?? stdout + stderr}`);
}

/** A repository of the working tree, so that changes are tested before they are committed. */
export function snapshot(folder) {
  const files = run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0")) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  }
  const identity = ["-c", "user.name=test", "-c", "user.email=test@localhost"];
  run(folder, "git", "init");
  run(folder, "git", "add", ".");
  run(folder, "git", ...identity, "commit", "--no-gpg-sign", "--message", "Snapshot");
  return folder;
}

/** Packs the working tree's own build. It is the install from git that builds from nothing. */
export function tarballOf(repository) {
  run(root, "npm", "run", "build:if-stale");
  cpSync(join(root, "dist"), join(repository, "dist"), { recursive: true });
  // npm 10 runs `prepare` in spite of --ignore-scripts.
  symlinkSync(join(root, "node_modules"), join(repository, "node_modules"), "junction");
  const printed = run(repository, "npm", "pack", "--silent", "--ignore-scripts");
  return join(repository, printed.trim().split("\n").at(-1));
}

export function gitUrlOf(repository) {
  return `git+${pathToFileURL(repository)}`;
}

/** A new project with the package installed, and the sources of `consumer` in both module systems. */
export function createProject(folder, spec) {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", spec);
  for (const type of ["module", "commonjs"]) {
    cpSync(join(root, "test/package/consumer"), join(folder, type), { recursive: true });
    writeFileSync(join(folder, type, "package.json"), JSON.stringify({ type }));
  }
  cpSync(join(root, "test/package/both-copies.mts"), join(folder, "both-copies.mts"));
  return folder;
}
