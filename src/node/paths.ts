import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { isObject, mismatch } from "../core/errors.js";
import { fs } from "./built-ins.js";
import { UNSUPPORTED, checkRegular, codeOf, hasCode, ioError } from "./disk.js";
import type { FilePath } from "./types.js";

export function toPath(path: FilePath): string {
  if (typeof path === "string" && path !== "") return path;
  if (!isObject(path) || path.protocol !== "file:") {
    throw mismatch("a path or a file URL", path, "misuse");
  }
  try {
    return fileURLToPath(path.href);
  } catch (thrown) {
    throw ioError(`cannot use ${path.href}`, thrown);
  }
}

export function makeFolderFor(file: string): void {
  fs.mkdirSync(dirname(file), { recursive: true });
}

/** Whether a real path stands for a file that is open, as the end of /dev/stdout does. */
export function isDescriptor(path: string): boolean {
  return /^\/(dev|proc\/\d+(\/task\/\d+)?)\/fd\/[^/]+$/.test(path);
}

/**
 * The one spelling of a regular file's path: absolute and free of links. It need not exist.
 * A descriptor's link is not followed, since the name that it shows may no longer be the file's.
 */
export function realPath(path: string): string {
  // The system follows the links first: it may forbid one, and one to a pipe has no real path.
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  if (stats) checkRegular(stats);
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  try {
    if (!isLink) return resolve(path);
  } catch (thrown) {
    if (codeOf(thrown) !== "ENOENT" || path.endsWith("/") || path.endsWith(sep)) throw thrown;
  }
  const folder = resolve(dirname(path));
  const file = join(folder, basename(path));
  if (!isLink || isDescriptor(file)) return file;
  const link = fs.readlinkSync(file);
  // Not `join`, which would cancel a `..` against a name that may itself be a link.
  return realPath(isAbsolute(link) ? link : folder + sep + link);
}

/** Only the system knows a name's true case, but some drives on Windows cannot tell it. */
function resolve(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch (thrown) {
    if (!hasCode(thrown, [...UNSUPPORTED, "EPERM", "UNKNOWN"])) throw thrown;
    return fs.realpathSync(path);
  }
}
