import type { Stats } from "node:fs";
import { DENIED_BY_NODE, type DiskWork, UNSUPPORTED, attempt, disk, hasCode } from "./disk.js";

// Not allowed to this user, or unknown to this file system.
const REFUSALS = ["EPERM", "EACCES", ...UNSUPPORTED];

export type Permissions = Pick<Stats, "mode" | "uid" | "gid">;

/** Gives the open file the mode of `original` and, as far as the system allows, its owner. */
export function* copyPermissions(original: Permissions, fd: number, path: string): DiskWork {
  const chown = (uid: number, gid: number): DiskWork =>
    change(disk("fchown", fd, uid, gid), disk("lchown", path, uid, gid));
  const created = yield* disk("fstat", fd);
  // One at a time: a user may hand a file to a group of theirs, but not to another user.
  if (created.gid !== original.gid) yield* chown(-1, original.gid);
  if (created.uid !== original.uid) yield* chown(original.uid, -1);

  const { uid, gid } = yield* disk("fstat", fd);
  let mode = original.mode & 0o7777;
  if (uid !== original.uid) mode &= ~0o4000;
  // The rights were meant for another group. This one gets no more than everybody has.
  if (gid !== original.gid) mode &= ~0o2070 | ((mode & 0o007) << 3);
  yield* change(disk("fchmod", fd, mode), disk("chmod", path, mode));
}

/** The descriptor comes first, since a path can come to name another file. */
function* change(byDescriptor: DiskWork, byPath: DiskWork): DiskWork {
  try {
    yield* attempt(byDescriptor, REFUSALS);
  } catch (thrown) {
    if (!hasCode(thrown, [DENIED_BY_NODE])) throw thrown;
    yield* attempt(byPath, [...REFUSALS, DENIED_BY_NODE]);
  }
}
