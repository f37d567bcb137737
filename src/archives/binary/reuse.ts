// Tuned: making and closing an archive takes longer than a small message does, so `binary` keeps one
// of each kind for calls without options. One that a hook has seen is closed like any other.

import { type RootOptions, loadDocument, loadRoot, saveRoot } from "../../core/format.js";
import { MemorySink, type Source } from "../../core/io.js";
import type { Saved, TypeLike } from "../../core/type.js";
import { BinaryInputArchive, type BinaryInputOptions } from "./input.js";
import { BinaryOutputArchive, type BinaryOutputOptions } from "./output.js";

/** Up to here, copying the input beats making a DataView on it. See `npm run bench -- message`. */
const LONGEST_COPIED = 1024;

// A call takes what is idle away, which leaves nothing for a call that it makes meanwhile.
let idleOutput: { ar: BinaryOutputArchive; sink: MemorySink } | undefined;
let idleInput: BinaryInputArchive | undefined;
let idleBuffer: Uint8Array | undefined;

function newOutput(options?: BinaryOutputOptions): NonNullable<typeof idleOutput> {
  const sink = new MemorySink();
  return { ar: new BinaryOutputArchive(sink, options), sink };
}

export function encode<T>(
  value: Saved<T>,
  type: TypeLike<T>,
  options?: BinaryOutputOptions & RootOptions,
): Uint8Array<ArrayBuffer> {
  const output = (!options && idleOutput) || newOutput(options);
  if (!options) idleOutput = undefined;
  saveRoot(output.ar, value, type, options);
  const bytes = !options && output.ar.rewind();
  if (bytes) idleOutput = output;
  else output.ar.close();
  return bytes || output.sink.bytes();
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
