// The escapes of JSON strings, which the name = value format uses too.

import { putCodePoint } from "../bytes/byte-writer.js";
import { decodeUtf8 } from "../bytes/string-reader.js";

/** For each ASCII character, what to write instead; `undefined` for itself. */
export type Escapes = readonly (string | undefined)[];

const LETTERS = 'btnfr"\\/';
const CHARACTERS = '\b\t\n\f\r"\\/';

export function escapeTable(
  escape: (character: string, code: number) => string | undefined,
): Escapes {
  return Array.from({ length: 0x80 }, (_, code) => escape(String.fromCharCode(code), code));
}

export const JSON_ESCAPES: Escapes = /* @__PURE__ */ escapeTable((character, code) => {
  const short = CHARACTERS.indexOf(character);
  if (short >= 0 && character !== "/") return `\\${LETTERS[short]}`;
  return code < 0x20 ? `\\u${code.toString(16).toUpperCase().padStart(4, "0")}` : undefined;
});

/** The four hex digits at `at` as a number; negative if they are not that. */
function hexAt(bytes: Uint8Array, at: number): number {
  let value = 0;
  for (let index = at; index < at + 4; index++) {
    const byte = bytes[index];
    const letter = (byte | 0x20) - 0x61;
    value =
      (value << 4) |
      (byte >= 0x30 && byte <= 0x39 ? byte - 0x30 : letter >= 0 && letter < 6 ? letter + 10 : -1);
  }
  return value;
}

/** The length of the escape whose backslash is at `at`; 0 if it is invalid or half a pair. */
export function escapeLength(bytes: Uint8Array, at: number): number {
  if (bytes[at + 1] !== 0x75) return LETTERS.includes(String.fromCharCode(bytes[at + 1])) ? 2 : 0;
  const unit = hexAt(bytes, at + 2);
  if (unit < 0xd800 || unit >= 0xe000) return unit < 0 ? 0 : 6;
  const isFollowed = unit < 0xdc00 && bytes[at + 6] === 0x5c && bytes[at + 7] === 0x75;
  return isFollowed && hexAt(bytes, at + 8) >> 10 === 0x37 ? 12 : 0;
}

const scratch = /* @__PURE__ */ new Uint8Array(1024);

/** Decodes text whose escapes are known to be valid; `undefined` if it is not UTF-8. */
export function unescapeJson(bytes: Uint8Array, at: number, end: number): string | undefined {
  const out = end - at <= scratch.length ? scratch : new Uint8Array(end - at);
  let length = 0;
  while (at < end) {
    const byte = bytes[at++];
    if (byte !== 0x5c) out[length++] = byte;
    else if (bytes[at] !== 0x75) {
      out[length++] = CHARACTERS.charCodeAt(LETTERS.indexOf(String.fromCharCode(bytes[at++])));
    } else {
      let point = hexAt(bytes, at + 1);
      at += 5;
      if (point >> 10 === 0x36) {
        point = ((point - 0xd7c0) << 10) | (hexAt(bytes, at + 2) & 1023);
        at += 6;
      }
      if (point < 0x80) out[length++] = point;
      else length = putCodePoint(out, length, point);
    }
  }
  return decodeUtf8(out.subarray(0, length));
}
