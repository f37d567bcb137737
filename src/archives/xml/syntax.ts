// What saving and loading XML agree on.

import { ArchiveError, describe } from "../../core/errors.js";

/** The longest tag, with its attributes. The parser's time grows faster than a tag's length. */
export const MAX_TAG_BYTES = 8192;
const MAX_NAME_LENGTH = 1024;

// The Name production of XML 1.0, less the few characters that JavaScript counts as white space
// and those beyond U+FFFF, which the parser refuses.
const START =
  ":A-Za-z_\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u167f\\u1681-\\u1fff\\u200c-\\u200d\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufefe\\uff00-\\ufffd";
const NAME = /* @__PURE__ */ new RegExp(
  `^[${START}][\\u0300-\\u036f${START}.\\d\\xb7\\u203f\\u2040-]*$`,
);

export function checkName(name: string): string {
  if (name.length <= MAX_NAME_LENGTH && NAME.test(name)) return name;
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

/** Where the name of a tag ends: at white space, `/` or `>`. */
export function nameEnd(source: Uint8Array, at: number): number {
  while (source[at] > 0x20 && source[at] !== 0x2f && source[at] !== 0x3e) at++;
  return at;
}

export function startsWith(source: Uint8Array, text: string, at: number): boolean {
  for (let index = 0; index < text.length; index++)
    if (source[at + index] !== text.charCodeAt(index)) return false;
  return true;
}
