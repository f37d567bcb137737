// Asynchronous work on all the bytes of a file. The calls on one file take turns.

import { type Steps, runAsync } from "./disk.js";
import { FileSource, loadError } from "./file-source.js";
import { GzipWriter } from "./gzip-writer.js";
import { realPath, toPath } from "./paths.js";
import { type Turn, enqueue } from "./queue.js";
import { Replacement, saveError } from "./replacement.js";
import type { FilePath, GzipOption } from "./types.js";

/** Replaces a file atomically. It compresses only if `gzip` is true, whatever the name. */
export async function replaceFile(
  path: FilePath,
  chunks: readonly Uint8Array[],
  options?: GzipOption,
): Promise<void> {
  const file = toPath(path);
  try {
    const target = realPath(file);
    await enqueue(target, (turn) => runAsync(replace(target, chunks, turn, options)));
  } catch (thrown) {
    throw saveError(file, thrown);
  }
}

/** The bytes of a file as they are stored. */
export async function readWhole(path: FilePath): Promise<Uint8Array> {
  const file = toPath(path);
  try {
    const target = realPath(file);
    return await enqueue(target, () => runAsync(read(target)));
  } catch (thrown) {
    throw loadError(file, thrown);
  }
}

/** The steps of `replaceFile`, for a caller that has the `turn` on `target`, a real path. */
export function* replace(
  target: string,
  chunks: readonly Uint8Array[],
  turn: Turn,
  options?: GzipOption,
): Steps {
  if (turn.isOvertaken) return;
  const replacement = new Replacement(target);
  const writer = options?.gzip ? new GzipWriter(replacement) : replacement;
  try {
    yield* replacement.create();
    for (const chunk of chunks) yield* writer.write(chunk);
    yield* writer.publish(turn);
  } finally {
    yield* replacement.discard();
  }
}

/** The steps of `readWhole`. */
export function* read(target: string): Steps<Uint8Array> {
  return yield* (yield* FileSource.open(target)).drain();
}
