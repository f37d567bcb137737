// Asynchronous work on all the bytes of a file. The calls on one file take turns.

import { type DiskWork, runAsync } from "./disk.js";
import { FileSource, loadError } from "./file-source.js";
import { GzipWriter } from "./gzip-writer.js";
import { realPath, toPath } from "./paths.js";
import { type QueuedCall, enqueue } from "./queue.js";
import { Replacement, saveError } from "./replacement.js";
import type { FilePath, GzipOption } from "./types.js";

export interface ReplaceOptions extends GzipOption {
  /** A file whose permissions the target gets, if the target is new. */
  readonly permissionsOf?: string;
}

/** Replaces a file atomically. It compresses only if `gzip` is true, whatever the name. */
export async function replaceFile(
  path: FilePath,
  chunks: readonly Uint8Array[],
  options?: ReplaceOptions,
): Promise<void> {
  const file = toPath(path);
  try {
    const target = realPath(file);
    await enqueue(target, (call) => runAsync(replace(target, chunks, call, options)));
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

/** The steps of `replaceFile`, on a real path. Only a synchronous save has no `call` in the queue. */
export function* replace(
  target: string,
  chunks: readonly Uint8Array[],
  call: QueuedCall | undefined,
  options?: ReplaceOptions,
): DiskWork {
  if (call?.isOvertaken) return;
  const replacement = new Replacement(target, options?.permissionsOf);
  const writer = options?.gzip ? new GzipWriter(replacement) : replacement;
  try {
    yield* replacement.create();
    for (const chunk of chunks) yield* writer.write(chunk);
    yield* writer.publish(call);
  } finally {
    yield* replacement.discard();
  }
}

/** The steps of `readWhole`. */
export function* read(target: string): DiskWork<Uint8Array> {
  return yield* (yield* FileSource.open(target)).drain();
}
