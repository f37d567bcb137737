import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { dirname, join } from "node:path";
import { type Steps, attempt, checkRegular, disk, ioError, runSync, systemError } from "./disk.js";
import { copyPermissions } from "./permissions.js";
import { type Turn, overtake } from "./queue.js";

// Windows and some network file systems cannot sync a folder, nor can a user who may not list it.
const CANNOT_SYNC_FOLDER = ["EACCES", "EBADF", "EINVAL", "EISDIR", "ENOSYS", "ENOTSUP", "EPERM"];

const unfinished = new Set<Replacement>();

function discardUnfinished(): void {
  for (const replacement of unfinished) runSync(replacement.discard());
}

function* syncFolder(folder: string): Steps {
  const fd = yield* disk("open", folder, "r");
  try {
    yield* disk("fsync", fd);
  } finally {
    yield* attempt(disk("close", fd));
  }
}

export function saveError(file: string, thrown: unknown): unknown {
  return ioError(`cannot save ${file}`, thrown);
}

export interface Writer {
  write(chunk: Uint8Array): Steps;
  publish(turn?: Turn): Steps;
}

/** A temporary file that takes the place of `target`, a real path, once it is whole and on disk. */
export class Replacement implements Writer {
  private readonly temporary: string;
  private fd: number | undefined;
  private original: fs.Stats | undefined;

  constructor(private readonly target: string) {
    // Not made from the target's name, which may be as long as a name can be.
    const name = `.cereal-ts-${process.pid}-${randomBytes(6).toString("hex")}.tmp`;
    this.temporary = join(dirname(target), name);
  }

  *create(): Steps {
    yield* this.inspectTarget();
    if (unfinished.size === 0) process.on("exit", discardUnfinished);
    unfinished.add(this);
    // Private until it has the owner and group that the target's mode is meant for.
    const mode = this.original ? this.original.mode & 0o600 : 0o666;
    this.fd = yield* disk("open", this.temporary, "wx", mode);
  }

  *write(chunk: Uint8Array): Steps {
    for (let done = 0; done < chunk.length;) {
      const count = yield* disk("write", this.fd!, chunk, done, chunk.length - done);
      if (count === 0) throw systemError("EIO", "the disk takes no more bytes");
      done += count;
    }
  }

  /** An asynchronous save passes its `turn`. Any other is the latest call, and wins. */
  *publish(turn?: Turn): Steps {
    const fd = this.fd!;
    // Again, since an archive can be open for a long time.
    yield* this.inspectTarget();
    if (this.original) yield* copyPermissions(this.original, fd);
    yield* disk("fsync", fd);
    // Even a close that fails gives the descriptor up.
    this.fd = undefined;
    yield* disk("close", fd);

    if (turn?.isOvertaken) return yield* this.discard();
    // Always blocking: a rename in the thread pool could land after a later synchronous save.
    fs.renameSync(this.temporary, this.target);
    this.forget();
    if (!turn) overtake(this.target);
    try {
      yield* attempt(syncFolder(dirname(this.target)), CANNOT_SYNC_FOLDER);
    } catch (thrown) {
      throw ioError(`${this.target} was replaced, but may not survive a power cut`, thrown);
    }
  }

  /** Removes the temporary file, if any. Can be run again after the call stack ran out. */
  *discard(): Steps {
    if (!unfinished.has(this)) return;
    if (this.fd !== undefined) yield* attempt(disk("close", this.fd));
    this.fd = undefined;
    yield* attempt(disk("unlink", this.temporary));
    this.forget();
  }

  private *inspectTarget(): Steps {
    const stats = yield* attempt(disk("stat", this.target), ["ENOENT"]);
    if (!stats) return;
    this.original = checkRegular(stats);
    // A rename asks only the folder for permission, and would replace a read-only file.
    yield* attempt(disk("access", this.target, fs.constants.W_OK), ["ENOENT"]);
  }

  private forget(): void {
    unfinished.delete(this);
    if (unfinished.size === 0) process.off("exit", discardUnfinished);
  }
}
