// What saving and loading XML agree on.

import { ArchiveError, describe } from "../../core/errors.js";
import type { StringCodec } from "../bytes/string-encoding.js";

/** The longest tag, with its attributes. The parser's time grows faster than a tag's length. */
export const MAX_TAG_BYTES = 8192;
const MAX_NAME_LENGTH = 1024;

export const enum Char {
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Bang = 0x21,
  Quote = 0x22,
  Hash = 0x23,
  Ampersand = 0x26,
  Apostrophe = 0x27,
  Slash = 0x2f,
  Semicolon = 0x3b,
  Less = 0x3c,
  Greater = 0x3e,
  Question = 0x3f,
}

// The Name production of XML 1.0. Loading takes more: every name that C++ cereal's parser does.
const START =
  ":A-Za-z_\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c-\\u200d\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}";
const NAME = /* @__PURE__ */ new RegExp(
  `^[${START}][\\u0300-\\u036f${START}.\\d\\xb7\\u203f\\u2040-]*$`,
  "u",
);

export function checkName(name: string, codec: StringCodec | undefined): string {
  const isName = name.length <= MAX_NAME_LENGTH && NAME.test(name);
  // In ISO-2022-JP, a letter may have any byte of ASCII in it.
  if (isName && !codec?.encode(name, {}).some(endsName)) return name;
  throw new ArchiveError(
    "encoding",
    `${describe(name)} is not an XML name of up to ${MAX_NAME_LENGTH} characters; rename it, or use t.record or t.map for such keys`,
  );
}

export function isSpace(code: number): boolean {
  return code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d;
}

/** An ASCII letter, digit or underscore. */
export function isWordByte(byte: number): boolean {
  const letter = byte | 0x20;
  return (letter >= 0x61 && letter <= 0x7a) || (byte >= 0x30 && byte <= 0x39) || byte === 0x5f;
}

function endsName(byte: number): boolean {
  if (byte > Char.Question) return false;
  return byte >= Char.Greater || byte === Char.Slash || byte === 0 || isSpace(byte);
}

export function nameEnd(source: Uint8Array, at: number): number {
  while (!endsName(source[at])) at++;
  return at;
}

export function startsWith(source: Uint8Array, text: string, at: number): boolean {
  for (let index = 0; index < text.length; index++)
    if (source[at + index] !== text.charCodeAt(index)) return false;
  return true;
}
