// Tuned: making and closing an archive takes longer than a small message does, so `binary` keeps one
// of each kind for calls without options. One that a hook has seen is closed like any other.

import { type RootOptions, loadDocument, loadRoot, saveRoot } from "../../core/format.js";
import { MemorySink, type Source } from "../../core/io.js";
import type { Saved, TypeLike } from "../../core/type.js";
import { CAPACITY } from "../bytes/byte-writer.js";
import { BinaryInputArchive, type BinaryInputOptions } from "./input.js";
import { BinaryOutputArchive, type BinaryOutputOptions } from "./output.js";

/** Up to here, copying the input beats making a DataView on it. */
const LONGEST_COPIED = 1024;

// A call takes what is idle away, which leaves nothing for a call that it makes meanwhile.
let idleOutput: { ar: BinaryOutputArchive; sink: MemorySink; returnChunks(): void } | undefined;
let idleInput: BinaryInputArchive | undefined;
let idleBuffer: Uint8Array | undefined;

// Fresh memory costs more than filling it does, so the chunks of one call serve the next. The
// collector may take them meanwhile.
let idleChunks: WeakRef<Uint8Array[]> | undefined;

/** The last chunk is never one of these, so the result is always a concatenation, and a copy. */
function lendChunks({ out }: BinaryOutputArchive): () => void {
  let chunks: Uint8Array[] | undefined;
  let count = 0;
  out.copy = (full) => {
    if (!chunks) [chunks, idleChunks] = [idleChunks?.deref() ?? [], undefined];
    const chunk = (chunks[count++] ??= new Uint8Array(CAPACITY));
    chunk.set(full);
    return chunk.subarray(0, full.length);
  };
  return () =>
    (idleChunks = chunks && typeof WeakRef === "function" ? new WeakRef(chunks) : idleChunks);
}

function newOutput(options?: BinaryOutputOptions): NonNullable<typeof idleOutput> {
  const sink = new MemorySink();
  const ar = new BinaryOutputArchive(sink, options);
  return { ar, sink, returnChunks: lendChunks(ar) };
}

export function encode<T>(
  value: Saved<T>,
  type: TypeLike<T>,
  options?: BinaryOutputOptions & RootOptions,
): Uint8Array<ArrayBuffer> {
  const output = (!options && idleOutput) || newOutput(options);
  if (!options) idleOutput = undefined;
  saveRoot(output.ar, value, type, options);
  let bytes = !options && output.ar.rewind();
  if (bytes) idleOutput = output;
  else {
    output.ar.close();
    bytes = output.sink.bytes();
    output.returnChunks();
  }
  return bytes;
}

export function decode<T>(
  input: Uint8Array | ArrayBufferLike | Source,
  type: TypeLike<T>,
  options?: BinaryInputOptions & RootOptions,
): T {
  const isSmall = input instanceof Uint8Array && input.length > 0 && input.length <= LONGEST_COPIED;
  if (options || !isSmall)
    return loadDocument(new BinaryInputArchive(input, options), type, options);
  const buffer = idleBuffer ?? new Uint8Array(LONGEST_COPIED);
  const ar = idleInput ?? new BinaryInputArchive(buffer);
  idleInput = idleBuffer = undefined;
  buffer.set(input);
  ar.rewind(input.length);
  const value = loadRoot(ar, type);
  if (ar.isExposed) ar.close();
  else (idleInput = ar).rewind(0);
  idleBuffer = buffer;
  return value;
}
