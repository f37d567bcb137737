// Tuned: the output of one call, as a string or as bytes.

import { concat } from "../../../core/io.js";
import { NO_OPTIONS } from "../../../core/options.js";
import { StringReader } from "../../bytes/string-reader.js";
import { StringSink } from "../../text/write/string-sink.js";
import { TextWriter } from "../../text/write/text-writer.js";
import { JSON_ESCAPES } from "../escapes.js";

/** Writes a value. `false`, like an exception, leaves it to the archive. */
export type DirectSave = (out: TextWriter, value: unknown) => boolean;

/** How a document is laid out. */
export interface JsonLayout {
  /** The key of the value, or `null` if it is the root. */
  readonly key: string | null;
  readonly isPlain: boolean;
  /** One level of indentation. */
  readonly indent: string;
}

// Up to here, the text is made without a view of the buffer.
const SHORT = 256;

/** The sink is done with a chunk when it returns, so it needs no copy. */
const lend = (full: Uint8Array): Uint8Array => full;

/** `finish` makes the result of what was written. */
function write<R>(
  save: DirectSave,
  value: unknown,
  out: TextWriter,
  finish: () => R,
): R | undefined {
  out.quoteEscapes = JSON_ESCAPES;
  try {
    return save(out, value) ? finish() : undefined;
  } catch {
    return undefined;
  } finally {
    out.release();
  }
}

export function writeToString(save: DirectSave, value: unknown): string | undefined {
  const sink = new StringSink();
  const out = new TextWriter((chunk) => sink.write(chunk), NO_OPTIONS, 0);
  out.copy = lend;
  return write(save, value, out, () => {
    if (out.position <= SHORT) return new StringReader(out.bytes, out.view).utf8(0, out.pos);
    out.flush(0, lend);
    return sink.text;
  });
}

export function writeToBytes(save: DirectSave, value: unknown): Uint8Array | undefined {
  const chunks: Uint8Array[] = [];
  const out = new TextWriter((chunk) => chunks.push(chunk), NO_OPTIONS, 0);
  return write(save, value, out, () => {
    out.flush();
    return concat(chunks);
  });
}
