// Tuned: making and closing an archive takes longer than a small message does, so `binary` keeps one
// of each kind for calls without options. One that a hook has seen is closed like any other.

import { typeOf } from "../../core/class-type.js";
import { MemorySink } from "../../core/io.js";
import type { TypeLike } from "../../core/type.js";
import { BinaryInputArchive } from "./input.js";
import { BinaryOutputArchive } from "./output.js";

/** Up to here, copying the input beats making a DataView on it. See `npm run bench -- message`. */
export const LONGEST_COPIED = 1024;

// A call takes what is idle away, which leaves nothing for a call that it makes meanwhile.
let idleOutput: { ar: BinaryOutputArchive; sink: MemorySink } | undefined;
let idleInput: BinaryInputArchive | undefined;
let idleBuffer: Uint8Array | undefined;

/** As `saveDocument`. */
export function encodeReusing<T>(value: T, type: TypeLike<T>): Uint8Array<ArrayBuffer> {
  const sink = idleOutput?.sink ?? new MemorySink();
  const output = idleOutput ?? { ar: new BinaryOutputArchive(sink), sink };
  const { ar } = output;
  idleOutput = undefined;
  try {
    const bytes = ar.save<T>(null, value, type).rewind();
    if (bytes) {
      idleOutput = output;
      return bytes;
    }
    ar.serializeDeferments();
  } catch (error) {
    ar.abort();
    throw error;
  }
  ar.close();
  return sink.bytes();
}

/** As `loadDocument`. */
export function decodeReusing<T>(input: Uint8Array, type: TypeLike<T>): T {
  const buffer = idleBuffer ?? new Uint8Array(LONGEST_COPIED);
  const ar = idleInput ?? new BinaryInputArchive(buffer);
  idleInput = idleBuffer = undefined;
  buffer.set(input);
  ar.rewind(input.length);
  try {
    const value = ar.read(null, typeOf(type), null);
    if (ar.isExposed) ar.serializeDeferments();
    ar.expectEnd();
    return value;
  } catch (thrown) {
    throw ar.blame(thrown, undefined);
  } finally {
    idleBuffer = buffer;
    idleInput = ar.isExposed || ar.failure ? undefined : ar;
    if (idleInput) ar.rewind(0);
    else ar.close();
  }
}
