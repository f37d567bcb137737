// Why JSON, or name = value, does not parse at some byte.

import type { ArchiveError } from "../../core/errors.js";
import { decodeUtf8 } from "../bytes/string-reader.js";
import { errorIn } from "../text/read/document.js";
import { PADDING } from "../text/read/encoding.js";

const BACKSLASH = 0x5c;
// C++ doubles such a byte, and `stringEncoding` reads that. An editor does not.
const SECOND_BYTE =
  "a byte 5C here seems to be half of a character in Shift-JIS, GBK or Big5; save the file as UTF-8, since stringEncoding needs that byte doubled, as C++ writes it";

function hex(code: number, digits: number): string {
  return code.toString(16).toUpperCase().padStart(digits, "0");
}

/** Whether the byte before `at` is more than ASCII, but ends no character of UTF-8. */
function followsLegacyByte(bytes: Uint8Array, at: number): boolean {
  let start = at - 1;
  while (start > at - 4 && start > 0 && (bytes[start] & 0xc0) === 0x80) start--;
  return bytes[at - 1] >= 0x80 && decodeUtf8(bytes.subarray(start, at)) === undefined;
}

/** Whether a string earlier in the line may have lost its closing quote to such a character. */
function hasLostQuote(bytes: Uint8Array, end: number): boolean {
  for (let at = end - 1; at > 0 && bytes[at] !== 0x0a; at--)
    if (bytes[at] === BACKSLASH && bytes[at + 1] === 0x22) return followsLegacyByte(bytes, at);
  return false;
}

export function unexpectedAt(bytes: Uint8Array, at: number, expected: string): ArchiveError {
  const length = bytes.length - PADDING;
  const error =
    at < length
      ? unexpectedCharacter(bytes, at, expected)
      : errorIn(bytes, length, "truncated", `expected ${expected}, found the end of the input`);
  return hasLostQuote(bytes, Math.min(at, length)) ? error.hint(SECOND_BYTE) : error;
}

function unexpectedCharacter(bytes: Uint8Array, at: number, expected: string): ArchiveError {
  const byte = bytes[at];
  const size = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : byte >= 0x80 ? 2 : 1;
  const character = decodeUtf8(bytes.subarray(at, at + size));
  if (character === undefined) {
    const reason = `expected ${expected}, found the byte ${hex(byte, 2)}, which is not UTF-8; text in an encoding such as windows-1252 needs double quotes and stringEncoding`;
    return errorIn(bytes, at, "encoding", reason);
  }
  const code = `U+${hex(character.codePointAt(0)!, 4)}`;
  const found = byte > 0x20 && byte < 0x7f ? character : `${JSON.stringify(character)} (${code})`;
  return errorIn(bytes, at, "malformed", `expected ${expected}, found ${found}`);
}

/** The error for the backslash at `at`, which begins no escape. */
export function badEscape(bytes: Uint8Array, at: number): ArchiveError {
  const length = bytes.length - PADDING;
  const text = String.fromCharCode(...bytes.subarray(at, Math.min(at + 6, length)));
  if (/^\\(u[\da-f]{0,3})?$/i.test(text))
    return unexpectedAt(bytes, length, "the rest of an escape");
  return followsLegacyByte(bytes, at)
    ? errorIn(bytes, at, "encoding", `this text is not UTF-8, and ${SECOND_BYTE}`)
    : errorIn(bytes, at, "malformed", "this is no valid escape; write a backslash as \\\\");
}
