// One attempt at a time to take or give up a lock file. The calls are blocking, to leave the least
// time between judging a lock and acting on it.

import { dirname, join } from "node:path";
import { fs } from "./built-ins.js";
import { codeOf, ifPossible } from "./disk.js";
import { deadHolderOf, ownText } from "./lock-holder.js";
import { removeTemporaryFiles } from "./temporary-files.js";

// All in milliseconds.
export const REFRESH_INTERVAL = 1000;
// How long a lock may go unrefreshed. A holder that blocks, as in a long encoding, cannot refresh.
const LONGEST_SILENCE = 30_000;
// Another machine's clock may be wrong, so a waiter must also see for itself that refreshes are missed.
const SHORTEST_WATCH = 3 * REFRESH_INTERVAL;

interface Sighting {
  readonly text: string;
  readonly refreshed: number;
  /** When it was first seen like this, by a clock that is never set. */
  readonly since: number;
}

function isAbandoned({ text, refreshed, since }: Sighting): boolean {
  if (uptime() - since < SHORTEST_WATCH) return false;
  // The text is written straight after the file is made.
  return text === "" || Math.abs(Date.now() - refreshed) >= LONGEST_SILENCE;
}

export class LockFile {
  private last: Sighting | undefined;
  private guard: LockFile | undefined;

  constructor(
    private readonly path: string,
    /** 0 for the lock of a file, 1 for its guard, 2 for the guard's guard. */
    private readonly depth = 0,
  ) {}

  tryTake(): boolean {
    return this.create() || (this.removeIfStale() && this.create());
  }

  isOwn(): boolean {
    return this.look()?.text === ownText();
  }

  refresh(): void {
    if (this.isOwn()) fs.utimesSync(this.path, new Date(), new Date());
  }

  release(): void {
    if (this.isOwn()) fs.unlinkSync(this.path);
  }

  private create(): boolean {
    const text = ownText();
    const fd = this.open("wx", "EEXIST");
    if (fd === undefined) return false;
    try {
      try {
        fs.writeFileSync(fd, text);
      } finally {
        fs.closeSync(fd);
      }
    } catch (thrown) {
      if (ifPossible(() => this.look())?.text === "") fs.unlinkSync(this.path);
      else this.release();
      throw thrown;
    }
    // On a very slow disk, it may have been removed while it was empty.
    return this.isOwn();
  }

  /**
   * Of two waiters that find a lock stale, the slower would remove the new lock of the quicker. So
   * they take turns through a guard, itself a lock file, and look again once they have it.
   */
  private removeIfStale(): boolean {
    const seen = this.look();
    if (!seen) return true;
    const dead = deadHolderOf(seen.text);
    if (!dead && !isAbandoned(seen)) return false;

    const folder = dirname(this.path);
    const depth = this.depth + 1;
    this.guard ??= new LockFile(join(folder, `.cereal-ts-${depth}.guard`), depth);
    // It is still ours if an earlier attempt could not give it up.
    if (!this.guard.isOwn() && !this.guard.tryTake()) return false;
    try {
      if (this.look() !== seen) return false;
      // These first, since only the lock tells whose they are.
      if (dead) ifPossible(() => removeTemporaryFiles(folder, dead.pid, dead.tag));
      fs.rmSync(this.path, { force: true });
    } finally {
      this.guard.release();
    }
    return true;
  }

  /** The lock as it is now: the same object as last time, if nothing has changed. */
  private look(): Sighting | undefined {
    const fd = this.open("r", "ENOENT");
    if (fd === undefined) return (this.last = undefined);
    try {
      const text = fs.readFileSync(fd, "latin1");
      const refreshed = fs.fstatSync(fd).mtimeMs;
      if (this.last?.text !== text || this.last.refreshed !== refreshed)
        this.last = { text, refreshed, since: uptime() };
      return this.last;
    } finally {
      fs.closeSync(fd);
    }
  }

  private open(flags: string, expectedFailure: string): number | undefined {
    try {
      return fs.openSync(this.path, flags);
    } catch (thrown) {
      if (codeOf(thrown) === expectedFailure) return undefined;
      throw thrown;
    }
  }
}

/** In milliseconds. */
export function uptime(): number {
  return process.uptime() * 1000;
}
