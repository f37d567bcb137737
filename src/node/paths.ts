import fs from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { isObject, mismatch } from "../core/errors.js";
import { checkRegular, codeOf, ioError } from "./disk.js";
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

/** The one spelling of a regular file's path: absolute and free of links. It need not exist. */
export function realPath(path: string): string {
  // The system follows the links first: it may forbid one, and one to a pipe has no real path.
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  if (stats) checkRegular(stats);
  try {
    return fs.realpathSync.native(path);
  } catch (thrown) {
    if (codeOf(thrown) !== "ENOENT" || path.endsWith("/") || path.endsWith(sep)) throw thrown;
  }
  const folder = fs.realpathSync.native(dirname(path));
  const file = join(folder, basename(path));
  if (!fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return file;
  const link = fs.readlinkSync(file);
  // Not `join`, which would cancel a `..` against a name that may itself be a link.
  return realPath(isAbsolute(link) ? link : folder + sep + link);
}
