// Lets threads, processes and machines take turns on a file, through a lock file beside it.

import { basename, dirname, join } from "node:path";
import { fs } from "./built-ins.js";
import {
  type DiskWork,
  attempt,
  ifPossible,
  ioError,
  runAsync,
  runSync,
  systemError,
} from "./disk.js";
import { atExit } from "./exit.js";
import { LockFile, REFRESH_INTERVAL, uptime } from "./lock-file.js";
import { makeFolderFor, realPath } from "./paths.js";
import { pause, retry } from "./retry.js";
import { shared, sharedTurns } from "./this-thread.js";

// What Windows gives for a lock file that is being removed, or that a virus scanner has open.
const BUSY = ["EBUSY", "EPERM"];
// In milliseconds.
const LONGEST_WAIT_AT_EXIT = 5000;

/** By the real path of the locked file. */
function holds(): Map<string, Hold> {
  return shared("holds", () => new Map());
}

/** Runs `work` while nobody else does so for `file`, which need not exist. */
export async function withLock<R>(file: string, work: () => Promise<R>): Promise<R> {
  const hold = holdFor(file);
  return sharedTurns("lockTurns").take(hold.target, async () => {
    try {
      await runAsync(hold.take(Infinity));
      return await work();
    } finally {
      await runAsync(hold.release());
    }
  });
}

/** For the "exit" event, after which the work that has the lock in this thread never goes on. */
export function withLockAtExit<R>(file: string, work: () => R): R {
  const hold = holdFor(file);
  const unfinished = holds().get(hold.target);
  if (unfinished) runSync(unfinished.release());
  try {
    runSync(hold.take(LONGEST_WAIT_AT_EXIT));
    return work();
  } finally {
    runSync(hold.release());
  }
}

/** Throws if this thread has locked `target`, a real path, but was taken for dead since. */
export function checkLock(target: string): void {
  if (holds().get(target)?.isLost())
    throw systemError("ENOLCK", "its lock was removed, so another process may have changed it");
}

function holdFor(file: string): Hold {
  try {
    makeFolderFor(file);
    const target = realPath(file);
    // Release 0.2.0 locks a link where it is, not where it leads.
    const isLink = fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink();
    return new Hold(target, isLink && isWritable(dirname(file)) ? [file, target] : [target]);
  } catch (thrown) {
    throw ioError(`cannot lock ${file}`, thrown);
  }
}

function isWritable(folder: string): boolean {
  return ifPossible(() => (fs.accessSync(folder, fs.constants.W_OK), true)) ?? false;
}

/** The lock files of one piece of work, which are kept fresh until it ends. */
class Hold {
  private readonly taken = new Set<LockFile>();
  private isOver = false;
  private timer: NodeJS.Timeout | undefined;
  private cancelAtExit: (() => void) | undefined;

  constructor(
    readonly target: string,
    private readonly names: readonly string[],
  ) {}

  *take(longestWait: number): DiskWork {
    const deadline = uptime() + longestWait;
    this.timer = setInterval(() => this.tend(), REFRESH_INTERVAL);
    // The timers of a simulated browser are numbers.
    this.timer.unref?.();
    this.cancelAtExit = atExit(() => runSync(this.release()));
    holds().set(this.target, this);
    try {
      for (const name of this.names) {
        const lock = new LockFile(join(dirname(name), `.${basename(name)}.lock`));
        while (!(yield* retry(BUSY, () => lock.tryTake()))) {
          if (uptime() > deadline) throw systemError("ETIMEDOUT", "another process holds its lock");
          yield* pause(1 + 10 * Math.random());
        }
        this.taken.add(lock);
      }
    } catch (thrown) {
      throw ioError(`cannot lock ${this.target}`, thrown);
    }
  }

  isLost(): boolean {
    return [...this.taken].some((lock) => !lock.isOwn());
  }

  /** Never fails, since the work is done. The timer tries again for a lock that is left. */
  *release(): DiskWork {
    if (holds().get(this.target) === this) holds().delete(this.target);
    for (const lock of this.taken) yield* attempt(retry(BUSY, () => this.giveUp(lock)));
    this.isOver = true;
    this.tend();
  }

  private giveUp(lock: LockFile): void {
    lock.release();
    this.taken.delete(lock);
  }

  private tend(): void {
    for (const lock of this.taken)
      ifPossible(() => (this.isOver ? this.giveUp(lock) : lock.refresh()));
    if (!this.isOver || this.taken.size > 0) return;
    clearInterval(this.timer);
    this.cancelAtExit?.();
  }
}
