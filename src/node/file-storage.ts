import fs from "node:fs/promises";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { ArchiveError, mismatch } from "../core/errors.js";
import { wholeInput } from "../core/io.js";
import { unlessRefused } from "../store/codec.js";
import { FILES, type Files, type Stored } from "../store/storage.js";
import { codeOf, ioError } from "./disk.js";
import { withLock } from "./file-lock.js";
import { formatFor } from "./formats.js";
import { gunzip, gzip } from "./gzip.js";
import { toPath } from "./paths.js";
import type { FilePath } from "./types.js";
import { readWhole, replaceFile } from "./whole-file.js";

/** A storage whose keys are the names of files. */
type FileStorage = {
  getItem(key: string): Promise<Uint8Array | null>;
  setItem(key: string, value: string | Uint8Array): Promise<void>;
  removeItem(key: string): Promise<void>;
};

async function inFolder<R>(file: string, work: () => Promise<R>): Promise<R> {
  try {
    await fs.mkdir(dirname(file), { recursive: true });
    return await work();
  } catch (thrown) {
    throw ioError(`cannot save ${file}`, thrown);
  }
}

/** A copy of a private file must be private too. */
async function writeCopy(file: string, value: Stored, original: string): Promise<void> {
  const { mode } = await fs.stat(original);
  await fs.writeFile(file, "", { flag: "wx", mode: (mode & 0o666) | 0o600 });
  try {
    await replaceFile(file, [wholeInput(value)]);
  } catch (thrown) {
    await fs.rm(file, { force: true });
    throw thrown;
  }
}

/** Keeps each item in a file in `folder`, which the first save makes. Saves are atomic. */
export function fileStorage(folder: FilePath): FileStorage {
  const root = resolve(toPath(folder));

  function fileOf(key: string): string {
    const isInside =
      typeof key === "string" &&
      !isAbsolute(key) &&
      key.split(/[\\/]/).every((name) => !["", ".", ".."].includes(name));
    if (isInside) return join(root, key);
    throw mismatch(`the name of a file inside ${root} as the key`, key, "misuse");
  }

  const files: Files = {
    formatOf: (key) => unlessRefused(() => formatFor(key, undefined)),
    gzip,
    gunzip: (bytes, maxExpandedSize) => gunzip(bytes, { maxExpandedSize }),
    withLock: (key, work) => inFolder(fileOf(key), () => withLock(fileOf(key), work)),
    setCopy: (key, value, original) => writeCopy(fileOf(key), value, fileOf(original)),
  };
  const storage: FileStorage = {
    async getItem(key) {
      try {
        return await readWhole(fileOf(key));
      } catch (thrown) {
        if (thrown instanceof ArchiveError && codeOf(thrown.cause) === "ENOENT") return null;
        throw thrown;
      }
    },
    async setItem(key, value) {
      await inFolder(fileOf(key), () => replaceFile(fileOf(key), [wholeInput(value)]));
    },
    async removeItem(key) {
      await fs.rm(fileOf(key), { force: true }).catch((thrown) => {
        throw ioError(`cannot remove ${fileOf(key)}`, thrown);
      });
    },
  };
  return Object.assign(storage, { [FILES]: files });
}
