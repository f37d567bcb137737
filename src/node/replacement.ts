import { dirname, join } from "node:path";
import { fs } from "./built-ins.js";
import {
  DENIED_BY_NODE,
  type DiskWork,
  UNSUPPORTED,
  attempt,
  checkRegular,
  disk,
  ioError,
  runSync,
  systemError,
} from "./disk.js";
import { atExit } from "./exit.js";
import { checkLock } from "./locking.js";
import { isDescriptor } from "./paths.js";
import { type Permissions, copyPermissions } from "./permissions.js";
import { type QueuedCall, overtake } from "./queue.js";
import { retry } from "./retry.js";
import { temporaryName } from "./temporary-files.js";

const CANNOT_SYNC = [...UNSUPPORTED, DENIED_BY_NODE];
// Windows and some network file systems cannot sync a folder, nor can a user who may not list it.
const CANNOT_SYNC_FOLDER = [...CANNOT_SYNC, "EACCES", "EBADF", "EPERM"];
// What a rename gives on Windows while a virus scanner or an indexer has either file open.
const IN_USE = ["EACCES", "EBUSY", "EPERM"];

/** Where Node's permission model forbids fsync, each write waits for the disk instead. */
function flagsToCreate(): number {
  const { O_WRONLY, O_CREAT, O_EXCL, O_SYNC = 0 } = fs.constants;
  return O_WRONLY | O_CREAT | O_EXCL | (process.permission ? O_SYNC : 0);
}

function* syncFolder(folder: string): DiskWork {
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
  write(chunk: Uint8Array): DiskWork;
  publish(call?: QueuedCall): DiskWork;
}

/** A temporary file that takes the place of `target`, a real path, once it is whole and on disk. */
export class Replacement implements Writer {
  private readonly temporary: string;
  private fd: number | undefined;
  private original: Permissions | undefined;
  /** Set for as long as there may be a temporary file. */
  private cancelAtExit: (() => void) | undefined;

  constructor(
    private readonly target: string,
    private readonly permissionsOf?: string,
  ) {
    this.temporary = join(dirname(target), temporaryName());
  }

  *create(): DiskWork {
    if (isDescriptor(this.target)) {
      const reason =
        "it stands for an open descriptor, which cannot be replaced; save to the file's own path, or write the result of encode() to the stream";
      throw systemError("EINVAL", reason);
    }
    yield* this.inspectTarget();
    this.original ??= yield* this.borrowPermissions();
    this.cancelAtExit = atExit(() => {
      // It stays open, or a write that waits in the thread pool could land in the next file opened.
      this.fd = undefined;
      runSync(this.discard());
    });
    // Private until it has the owner and group that the target's mode is meant for.
    const mode = this.original ? this.original.mode & 0o600 : 0o666;
    this.fd = yield* disk("open", this.temporary, flagsToCreate(), mode);
  }

  *write(chunk: Uint8Array): DiskWork {
    for (let done = 0; done < chunk.length;) {
      const count = yield* disk("write", this.fd!, chunk, done, chunk.length - done);
      if (count === 0) throw systemError("EIO", "the disk takes no more bytes");
      done += count;
    }
  }

  /** An asynchronous save passes its `call`. Any other is the latest call, and wins. */
  *publish(call?: QueuedCall): DiskWork {
    const fd = this.fd!;
    // Again, since an archive can be open for a long time.
    yield* this.inspectTarget();
    if (this.original) yield* copyPermissions(this.original, fd, this.temporary);
    yield* attempt(disk("fsync", fd), CANNOT_SYNC);
    // Even a close that fails gives the descriptor up.
    this.fd = undefined;
    yield* disk("close", fd);

    if (!(yield* retry(IN_USE, () => this.rename(call)))) return yield* this.discard();
    this.forget();
    if (!call) overtake(this.target);
    try {
      yield* attempt(syncFolder(dirname(this.target)), CANNOT_SYNC_FOLDER);
    } catch (thrown) {
      throw ioError(`${this.target} was replaced, but may not survive a power cut`, thrown);
    }
  }

  /** Removes the temporary file, if any. Can be run again after the call stack ran out. */
  *discard(): DiskWork {
    if (!this.cancelAtExit) return;
    if (this.fd !== undefined) yield* attempt(disk("close", this.fd));
    this.fd = undefined;
    yield* attempt(disk("unlink", this.temporary));
    this.forget();
  }

  /** Always blocking: a rename in the thread pool could land after a later synchronous save. */
  private rename(call: QueuedCall | undefined): boolean {
    if (call?.isOvertaken) return false;
    checkLock(this.target);
    fs.renameSync(this.temporary, this.target);
    return true;
  }

  private *inspectTarget(): DiskWork {
    const stats = yield* attempt(disk("stat", this.target), ["ENOENT"]);
    if (!stats) return;
    this.original = checkRegular(stats);
    // A rename asks only the folder for permission, and would replace a read-only file.
    yield* attempt(disk("access", this.target, fs.constants.W_OK), ["ENOENT"]);
  }

  private *borrowPermissions(): DiskWork<Permissions | undefined> {
    if (this.permissionsOf === undefined) return undefined;
    const stats = yield* attempt(disk("stat", this.permissionsOf), ["ENOENT"]);
    if (!stats?.isFile()) return undefined;
    // Its owner must be able to replace it, even if the other file is read-only.
    return { uid: stats.uid, gid: stats.gid, mode: (stats.mode & 0o666) | 0o600 };
  }

  private forget(): void {
    this.cancelAtExit?.();
    this.cancelAtExit = undefined;
  }
}
