// What a lock file says of its holder, and whether that holder is known to be dead.
//
// The text is one decimal number: the pid, ".5", the place in ten digits, and the tag. Release 0.2.0
// writes the pid alone, and removes a lock that is no number after a second. A fraction it takes for
// a living process, in any container, so it waits for as long as the lock is refreshed.

import { builtIn, fs } from "./built-ins.js";
import { codeOf } from "./disk.js";
import { shared, threadTag } from "./this-thread.js";

export interface Holder {
  readonly pid: number;
  /** As in the names of its temporary files. */
  readonly tag: number;
}

const NOWHERE = "0000000000";

/** The text of the locks that this thread takes. */
export function ownText(): string {
  return `${process.pid}.5${ownPlace()}${threadTag()}`;
}

/** The holder that `text` names, if it has surely ended. A pid from another place proves nothing. */
export function deadHolderOf(text: string): Holder | undefined {
  const [, pid, place, tag] = /^([1-9]\d*)\.5(\d{10})(\d+)$/.exec(text) ?? [];
  const isDead = place === ownPlace() && place !== NOWHERE && !isInUse(Number(pid));
  return isDead ? { pid: Number(pid), tag: Number(tag) } : undefined;
}

function isInUse(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (thrown) {
    return codeOf(thrown) !== "ESRCH";
  }
}

/** Stands for the machine and the container in which this process's pid has a meaning. */
function ownPlace(): string {
  return shared("place", () => {
    try {
      const facts = [builtIn("os").hostname()];
      if (process.platform === "linux") {
        facts.push(fs.readFileSync("/proc/sys/kernel/random/boot_id", "latin1"));
        facts.push(fs.readlinkSync("/proc/self/ns/pid"));
      }
      return String(hash(facts.join())).padStart(NOWHERE.length, "0");
    } catch {
      // The permissions of Node or Deno may forbid looking.
      return NOWHERE;
    }
  });
}

/** FNV-1a, of 32 bits. */
function hash(text: string): number {
  let bits = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) bits = Math.imul(bits ^ text.charCodeAt(at), 0x1000193);
  return bits >>> 0;
}
