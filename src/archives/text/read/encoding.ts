// Turns text input, however it was saved, into bytes outside the JavaScript heap that a parser can scan.

import { ArchiveError, mismatch, toArchiveError } from "../../../core/errors.js";
import {
  type Source,
  concat,
  isBytes,
  isSource,
  readFully,
  viewIfBuffer,
} from "../../../core/io.js";
import { encoder, fromCodes, isWellFormed } from "../../../core/utf8.js";
import {
  type PieceDecoder,
  type StringCodec,
  runtimeDecoder,
} from "../../bytes/string-encoding.js";
import { BLOCK, skipAscii, viewOf } from "../ascii.js";
import { textCodec } from "../codec.js";
import { checkKnown, declaredEncoding } from "./declared-encoding.js";

export type TextInput = string | Uint8Array | ArrayBufferLike | Source;

/** Zeros after the text end every scan, so that loops need not also test for the end. */
export const PADDING = 8;

export const DEFAULT_MAX_TEXT_SIZE = 256 << 20;

const PIECE = 1 << 20;

export interface Text {
  /** A private copy of the input, without a byte-order mark, followed by `PADDING`. */
  readonly source: Uint8Array;
  /** What its names and strings are in, if not UTF-8. */
  readonly codec?: StringCodec;
}

/** `stringEncoding` is for bytes that do not say what they are. A string is characters already. */
export function readText(input: TextInput, maxSize: number, stringEncoding?: string): Text {
  if (typeof input === "string") {
    textCodec(stringEncoding);
    return { source: fromString(input, maxSize) };
  }
  const padded = readAll(viewIfBuffer(input), maxSize);
  const codec = textCodec(stringEncoding);
  const bytes = padded.subarray(0, -PADDING);
  const [a, b, c, d] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return { source: withoutMarks(padded) };
  if (
    (a === 0xff && b === 0xfe && c === 0 && d === 0) ||
    (a === 0 && b === 0 && c === 0xfe && d === 0xff)
  ) {
    throw failure("the input is UTF-32; save it as UTF-8");
  }
  const encoding = utf16Order(bytes) ?? declaredEncoding(bytes, codec);
  return encoding
    ? { source: withoutMarks(transcode(bytes, encoding, codec)) }
    : { source: padded, codec };
}

function failure(reason: string): ArchiveError {
  return new ArchiveError("encoding", reason);
}

export function undecodable(codec: StringCodec | undefined): ArchiveError {
  const reason = codec
    ? `this text is not ${codec.name}; mend it, correct stringEncoding`
    : "this text is not UTF-8; mend it, set stringEncoding to its encoding, such as windows-1252 or shift_jis";
  return failure(`${reason}, or use "latin1" there for raw bytes`);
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
export function utf16Order([a, b, c, d]: Uint8Array): string | undefined {
  const isAscii = (byte: number): boolean => byte >= 9 && byte < 0x7f;
  if ((a === 0xff && b === 0xfe) || (isAscii(a) && b === 0 && isAscii(c) && d === 0))
    return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && isAscii(b) && c === 0 && isAscii(d)))
    return "utf-16be";
  return undefined;
}

function transcode(bytes: Uint8Array, encoding: string, codec?: StringCodec): Uint8Array {
  const pieces: Uint8Array[] = [];
  try {
    const decode = pieceDecoder(encoding);
    for (let at = 0; at < bytes.length; at += PIECE) {
      const isLast = at + PIECE >= bytes.length;
      const text = decode(bytes.subarray(at, at + PIECE), isLast);
      if (!codec) checkKnown(text, encoding);
      pieces.push(encoder.encode(text));
    }
  } catch (cause) {
    const reason = `the input cannot be read as ${encoding}: ${toArchiveError(cause, "encoding").message}`;
    throw new ArchiveError("encoding", reason, { cause });
  }
  return concat(pieces, PADDING);
}

/** What Windows saves loads even where there is no TextDecoder. */
function pieceDecoder(encoding: string): PieceDecoder {
  if (encoding === "windows-1252") return (piece) => textCodec(encoding)!.decode(piece)!;
  if (encoding.startsWith("utf-16")) return utf16Decoder(encoding === "utf-16le");
  return runtimeDecoder(encoding);
}

function utf16Decoder(isLittle: boolean): PieceDecoder {
  let held = "";
  return (piece, isLast) => {
    const view = viewOf(piece);
    const units = new Uint16Array(piece.length >> 1);
    for (let index = 0; index < units.length; index++)
      units[index] = view.getUint16(2 * index, isLittle);
    // The next piece may complete a surrogate pair.
    const end = !isLast && units[units.length - 1] >> 10 === 0x36 ? -1 : units.length;
    const text = held + fromCodes(units.subarray(0, end));
    held = fromCodes(units.subarray(end));
    if (piece.length % 2 === 0 && isWellFormed(text)) return text;
    throw failure("it holds half a character");
  };
}
