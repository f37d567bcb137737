// Turns text input, however it was saved, into UTF-8 outside the JavaScript heap.

import { ArchiveError, mismatch, toArchiveError } from "../../../core/errors.js";
import {
  type Source,
  concat,
  isBytes,
  isSource,
  readFully,
  viewIfBuffer,
} from "../../../core/io.js";
import { encoder, isWellFormed } from "../../bytes/byte-writer.js";
import { decodeUtf8 } from "../../bytes/string-reader.js";
import { BLOCK, skipAscii, viewOf } from "../ascii.js";

export type TextInput = string | Uint8Array | ArrayBufferLike | Source;

/** Zeros after the text end every scan, so that loops need not also test for the end. */
export const PADDING = 8;

const PIECE = 1 << 20;

/** A private copy of the input as UTF-8, without a byte-order mark, followed by `PADDING`. */
export function toUtf8(input: TextInput, maxSize: number): Uint8Array {
  if (typeof input === "string") return fromString(input, maxSize);
  const padded = readAll(viewIfBuffer(input), maxSize);
  const bytes = padded.subarray(0, -PADDING);
  const [a, b, c, d] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return withoutMarks(padded);
  if (
    (a === 0xff && b === 0xfe && c === 0 && d === 0) ||
    (a === 0 && b === 0 && c === 0xfe && d === 0xff)
  ) {
    throw failure("the input is UTF-32; save it as UTF-8");
  }
  const encoding = utf16Order(bytes) ?? declaredEncoding(bytes);
  return encoding ? withoutMarks(transcode(bytes, encoding)) : padded;
}

function failure(reason: string): ArchiveError {
  return new ArchiveError("encoding", reason);
}

export function notUtf8(): ArchiveError {
  return failure(
    "this text is not UTF-8; if the file is in a legacy encoding such as windows-1252, save it as UTF-8; raw bytes need t.bytes",
  );
}

function checkSize(size: number, maxSize: number): void {
  if (size <= maxSize) return;
  throw new ArchiveError("limit", `the text has ${size} bytes, more than maxTextSize (${maxSize})`);
}

function fromString(text: string, maxSize: number): Uint8Array {
  checkSize(text.length, maxSize);
  // Most text is ASCII or nearly so; whatever does not fit the guess is encoded apart.
  let bytes: Uint8Array = new Uint8Array(text.length + (text.length >> 3) + PADDING);
  const { read, written } = encoder.encodeInto(text, bytes.subarray(0, -PADDING));
  if (read === text.length) bytes = bytes.subarray(0, written + PADDING);
  else bytes = concat([bytes.subarray(0, written), encoder.encode(text.slice(read))], PADDING);
  const size = bytes.length - PADDING;
  if (size !== text.length && mayHaveReplacement(bytes) && !isWellFormed(text))
    throw failure("the input holds half a surrogate pair");
  checkSize(size, maxSize);
  return withoutMarks(bytes);
}

/** The encoder makes U+FFFD of half a pair. Looking for that is quicker than for the pair. */
function mayHaveReplacement(bytes: Uint8Array): boolean {
  const view = viewOf(bytes);
  for (let at = 0; (at = skipAscii(view, at, bytes.length)) < bytes.length;) {
    for (const end = Math.min(at + BLOCK, bytes.length); at < end; at++)
      if (bytes[at] === 0xef) return true;
  }
  return false;
}

function readAll(input: Uint8Array | Source, maxSize: number): Uint8Array {
  if (isBytes(input)) {
    checkSize(input.length, maxSize);
    return concat([input], PADDING);
  }
  if (!isSource(input)) throw mismatch("a string, a Uint8Array or a source", input, "misuse");
  try {
    checkSize(input.size, maxSize);
    const bytes = new Uint8Array(input.size + PADDING);
    readFully(input, bytes.subarray(0, input.size), 0);
    return bytes;
  } catch (thrown) {
    throw toArchiveError(thrown, "io");
  } finally {
    input.close?.();
  }
}

/** A tool that does not know the mark keeps it as text and writes another. */
function withoutMarks(bytes: Uint8Array): Uint8Array {
  let at = 0;
  while (bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf) at += 3;
  return bytes.subarray(at);
}

/** UTF-16 shows by its mark, or by the zero half of the ASCII that our formats begin with. */
function utf16Order([a, b, c, d]: Uint8Array): string | undefined {
  const isAscii = (byte: number): boolean => byte >= 9 && byte < 0x7f;
  if ((a === 0xff && b === 0xfe) || (isAscii(a) && b === 0 && isAscii(c) && d === 0))
    return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && isAscii(b) && c === 0 && isAscii(d)))
    return "utf-16be";
  return undefined;
}

/** The encoding that an XML declaration names, where it is not UTF-8. */
function declaredEncoding(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 256));
  const label = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)/i.exec(head)?.[1];
  // A declaration that can be read one byte at a time is not in UTF-16, whatever it says.
  if (!label || /^(utf-?(8|16)|(us-)?ascii$)/i.test(label)) return undefined;
  // These switch character sets with escapes, and so look like ASCII.
  if (/^(cs)?iso-?2022/i.test(label)) return label;
  const firstHigh = bytes.findIndex((byte) => byte >= 0x80);
  if (firstHigh < 0) return undefined;
  if (isUtf8(bytes.subarray(firstHigh))) {
    throw failure(`the file declares ${label} but its bytes are UTF-8; correct the declaration`);
  }
  return label;
}

function isUtf8(bytes: Uint8Array): boolean {
  for (let start = 0; start < bytes.length;) {
    let end = start + PIECE;
    while ((bytes[end] & 0xc0) === 0x80) end++;
    if (decodeUtf8(bytes.subarray(start, end)) === undefined) return false;
    start = end;
  }
  return true;
}

function transcode(bytes: Uint8Array, encoding: string): Uint8Array {
  const pieces: Uint8Array[] = [];
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Streaming also avoids a shortcut in some Node versions that reads windows-1252 as Latin-1.
    for (let at = 0; at < bytes.length; at += PIECE) {
      pieces.push(encoder.encode(decoder.decode(bytes.subarray(at, at + PIECE), { stream: true })));
    }
    decoder.decode();
  } catch (cause) {
    throw new ArchiveError("encoding", `the input cannot be read as ${encoding}`, { cause });
  }
  return concat(pieces, PADDING);
}
