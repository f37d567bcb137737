import { isAbsolute, join, resolve } from "node:path";
import { json } from "../archives/json/index.js";
import { ArchiveError, mismatch } from "../core/errors.js";
import { wholeInput } from "../core/io.js";
import { beginEdit } from "../edit/session.js";
import { FILES, type Files } from "../store/storage/contract.js";
import { fs } from "./built-ins.js";
import { codeOf, ifPossible, ioError, runSync } from "./disk.js";
import { atExit } from "./exit.js";
import { loadError } from "./file-source.js";
import { byExtension } from "./formats.js";
import { gunzip, gzip } from "./gzip.js";
import { withLock, withLockAtExit } from "./locking.js";
import { makeFolderFor, realPath, toPath } from "./paths.js";
import { enqueue } from "./queue.js";
import { saveError } from "./replacement.js";
import type { FilePath } from "./types.js";
import { watchFile } from "./watching.js";
import { type ReplaceOptions, read, readWhole, replace, replaceFile } from "./whole-file.js";

/** A storage whose keys are the names of files. */
type FileStorage = {
  getItem(key: string): Promise<Uint8Array | null>;
  setItem(key: string, value: string | Uint8Array): Promise<void>;
  removeItem(key: string): Promise<void>;
  /** Runs `work` while nobody else, in any process, does so for this file. It cannot be nested. */
  lockItem<R>(key: string, work: () => Promise<R>): Promise<R>;
  /** Calls `onChange` after anybody changes the file, until the result is called. */
  watchItem(key: string, onChange: () => void): () => void;
};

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

  const own: FileStorage = {
    getItem: async (key) => readWhole(fileOf(key)).catch(nullIfMissing),
    setItem: async (key, value) => save(fileOf(key), wholeInput(value)),
    removeItem: async (key) => remove(fileOf(key)),
    lockItem: async (key, work) => withLock(fileOf(key), checkFunction(work, "work")),
    watchItem: (key, onChange) => watchFile(fileOf(key), checkFunction(onChange, "onChange")),
  };
  const blocking = {
    getItem: (key: string) => loadSync(fileOf(key)),
    setItem: (key: string, value: string | Uint8Array) => saveSync(fileOf(key), wholeInput(value)),
    removeItem: (key: string) => removeSync(fileOf(key)),
    lockItem: <R>(key: string, work: () => R) => withLockAtExit(fileOf(key), work),
  };
  const files: Files = {
    formatOf: (key) => byExtension(key) ?? json,
    beginEdit,
    gzip,
    gunzip: (bytes, maxExpandedSize) => gunzip(bytes, { maxExpandedSize }),
    onExit(storage, saveAtExit) {
      // The twin would bypass a wrapper, which may encrypt, or lock in another way.
      const names = Object.keys(blocking) as (keyof typeof blocking)[];
      if (names.some((name) => storage[name] !== own[name])) return () => {};
      return atExit(() => saveAtExit({ ...storage, ...blocking }));
    },
  };
  // A copy, so that `own` stays as it is when a wrapper assigns to the members.
  return Object.assign({ [FILES]: files }, own);
}

function checkFunction<F>(given: F, name: string): F {
  if (typeof given === "function") return given;
  throw mismatch(`a function as ${name}`, given, "misuse");
}

function nullIfMissing(thrown: unknown): null {
  if (thrown instanceof ArchiveError && codeOf(thrown.cause) === "ENOENT") return null;
  throw thrown;
}

function loadSync(file: string): Uint8Array | null {
  try {
    return runSync(read(file));
  } catch (thrown) {
    return nullIfMissing(loadError(file, thrown));
  }
}

/** A store's copies of a private file, and its list of them, must be private too. */
function optionsFor(file: string): ReplaceOptions {
  return { permissionsOf: /^(.+)\.(?:copy-\d+|copies)$/s.exec(file)?.[1] };
}

async function save(file: string, bytes: Uint8Array): Promise<void> {
  try {
    makeFolderFor(file);
    await replaceFile(file, [bytes], optionsFor(file));
  } catch (thrown) {
    throw saveError(file, thrown);
  }
}

function saveSync(file: string, bytes: Uint8Array): void {
  try {
    makeFolderFor(file);
    runSync(replace(realPath(file), [bytes], undefined, optionsFor(file)));
  } catch (thrown) {
    throw saveError(file, thrown);
  }
}

/** The removal itself is blocking: in the thread pool, it could land after a later synchronous save. */
function remove(file: string): Promise<void> {
  return enqueue(ifPossible(() => realPath(file)) ?? file, (call) => {
    if (!call.isOvertaken) removeSync(file);
  });
}

function removeSync(file: string): void {
  try {
    fs.rmSync(file, { force: true });
  } catch (thrown) {
    throw ioError(`cannot remove ${file}`, thrown);
  }
}
