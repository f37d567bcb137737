// The escapes of JSON strings, which the name = value format uses too.

import type { Spelling } from "../text/read/document.js";
import type { TextBuilder } from "../text/read/text-builder.js";
import { type Escapes, escapeTable } from "../text/write/escapes.js";

const LETTERS = 'btnfr"\\/';
const CHARACTERS = '\b\t\n\f\r"\\/';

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

/** The length of the escape whose backslash is at `at`; 0 if it is invalid. */
export function escapeLength(bytes: Uint8Array, at: number): number {
  if (bytes[at + 1] !== 0x75) return LETTERS.includes(String.fromCharCode(bytes[at + 1])) ? 2 : 0;
  return hexAt(bytes, at + 2) < 0 ? 0 : 6;
}

function unescape(
  bytes: Uint8Array,
  at: number,
  end: number,
  out: TextBuilder,
  keepsHalves = false,
): void {
  out.reserve(end - at);
  while (at < end) {
    const start = at;
    const byte = bytes[at++];
    if (byte !== 0x5c) out.byte(byte);
    else if (bytes[at] !== 0x75) {
      out.byte(CHARACTERS.charCodeAt(LETTERS.indexOf(String.fromCharCode(bytes[at++]))));
    } else {
      let point = hexAt(bytes, at + 1);
      at += 5;
      const isFollowed = point >> 10 === 0x36 && bytes[at] === 0x5c && bytes[at + 1] === 0x75;
      if (isFollowed && hexAt(bytes, at + 2) >> 10 === 0x37) {
        point = ((point - 0xd7c0) << 10) | (hexAt(bytes, at + 2) & 1023);
        at += 6;
      }
      if (keepsHalves && point >> 11 === 0x1b) out.character(point);
      else out.escape(point, start);
    }
  }
}

export const JSON_SPELLING: Spelling = { isUntyped: false, unescape };

/** As `JSON.parse`, this takes the escape of half a surrogate pair, which C++ refuses. */
export const PLAIN_SPELLING: Spelling = {
  isUntyped: false,
  unescape: (bytes, at, end, out) => unescape(bytes, at, end, out, true),
};
