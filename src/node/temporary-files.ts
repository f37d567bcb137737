// A temporary file is named for its writer, so that it can be cleared away if the writer dies.

import { join } from "node:path";
import { fs } from "./built-ins.js";
import { shared, threadTag } from "./this-thread.js";

function hex(bits: number): string {
  return (bits & 0xffffff).toString(16).padStart(6, "0");
}

function prefixOf(pid: number, tag: number): string {
  return `.cereal-ts-${pid}-${hex(tag)}`;
}

/** Not made from the target's name, which may be as long as a name can be. */
export function temporaryName(): string {
  const made = shared("temporaryFiles", () => ({ count: 0 }));
  return `${prefixOf(process.pid, threadTag())}${hex(made.count++)}.tmp`;
}

/** Removes those of one thread. */
export function removeTemporaryFiles(folder: string, pid: number, tag: number): void {
  const prefix = prefixOf(pid, tag);
  for (const name of fs.readdirSync(folder)) {
    if (name.startsWith(prefix)) fs.rmSync(join(folder, name), { force: true });
  }
}
