import type { Stats } from "node:fs";
import { type Steps, attempt, disk } from "./disk.js";

// Not allowed to this user, or unknown to this file system.
const REFUSALS = ["EPERM", "EACCES", "EINVAL", "ENOTSUP", "ENOSYS"];

/** Gives the open file the mode of `original` and, as far as the system allows, its owner. */
export function* copyPermissions(original: Stats, fd: number): Steps {
  const created = yield* disk("fstat", fd);
  // One at a time: a user may hand a file to a group of theirs, but not to another user.
  if (created.gid !== original.gid) yield* attempt(disk("fchown", fd, -1, original.gid), REFUSALS);
  if (created.uid !== original.uid) yield* attempt(disk("fchown", fd, original.uid, -1), REFUSALS);

  const { uid, gid } = yield* disk("fstat", fd);
  let mode = original.mode & 0o7777;
  if (uid !== original.uid) mode &= ~0o4000;
  // The rights were meant for another group. This one gets no more than everybody has.
  if (gid !== original.gid) mode &= ~0o2070 | ((mode & 0o007) << 3);
  yield* attempt(disk("fchmod", fd, mode), REFUSALS);
}
