// One attempt at a time to take or give up a lock file. The calls are blocking, to leave the least
// time between judging a lock and acting on it.

import { dirname, join } from "node:path";
import { fs } from "./built-ins.js";
import { codeOf, ifPossible } from "./disk.js";
import { holderOf, lifeOf, ownText } from "./lock-holder.js";
import { removeTemporaryFiles } from "./temporary-files.js";

// All in milliseconds.
export const REFRESH_INTERVAL = 1000;
// How long a lock may go unrefreshed, by what is known of its holder. A blocked one cannot refresh.
const LONGEST_SILENCE = { alive: Infinity, dead: 0, "pid in use": 30_000, unknown: 10_000 };
// The text is written straight after the file is made.
const LONGEST_EMPTY = 1000;
// Another machine's clock may be wrong, so a waiter must also see for itself that refreshes are missed.
const SHORTEST_WATCH = 3 * REFRESH_INTERVAL;

interface Sighting {
  readonly text: string;
  readonly refreshed: number;
  /** When it was first seen like this, by a clock that is never set. */
  readonly since: number;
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
    const holder = holderOf(seen.text);
    const life = holder ? lifeOf(holder) : "unknown";
    const silence = Math.abs(Date.now() - seen.refreshed);
    if (silence < (seen.text === "" ? LONGEST_EMPTY : LONGEST_SILENCE[life])) return false;
    if (life === "unknown" && uptime() - seen.since < SHORTEST_WATCH) return false;

    const folder = dirname(this.path);
    const depth = this.depth + 1;
    this.guard ??= new LockFile(join(folder, `.cereal-ts-${depth}.guard`), depth);
    // It is still ours if an earlier attempt could not give it up.
    if (!this.guard.isOwn() && !this.guard.tryTake()) return false;
    try {
      if (this.look() !== seen) return false;
      fs.rmSync(this.path, { force: true });
    } finally {
      this.guard.release();
    }
    if (holder && life === "dead")
      ifPossible(() => removeTemporaryFiles(folder, holder.pid, holder.tag));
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
