// An edit works on the file's own bytes, one character for each, so that what it keeps is never
// decoded and encoded again.

import { type StringCodec, stringCodec } from "../archives/bytes/string-encoding.js";
import { declaredEncoding } from "../archives/text/read/declared-encoding.js";
import { ArchiveError } from "../core/errors.js";
import { concat } from "../core/io.js";
import { encoder, fromCodes, fromUtf8 } from "../core/utf8.js";

export interface EncodedText {
  /** The input without its byte-order marks, in an encoding in which ASCII is itself. */
  readonly text: string;
  /** Encodes new characters as `text` is encoded. Absent if the archive does so, for `stringEncoding`. */
  readonly adopt: ((characters: string) => string) | undefined;
  /** An edited `text` in the form of the input. */
  restore(text: string): string | Uint8Array;
}

const MARKS = /^(?:\xef\xbb\xbf)*/;
const DECLARES_ASCII = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["'](?:us-?)?ascii/i;

interface Latin1 {
  latin1Slice?(this: Uint8Array, start: number, end: number): string;
  latin1Write?(this: Uint8Array, text: string, start: number, length: number): number;
}

// Node's own copies between bytes and strings are many times quicker on a large file.
const node = /* @__PURE__ */ (() =>
  (globalThis as { Buffer?: { prototype: Latin1 } }).Buffer?.prototype)();

export function ofBytes(bytes: Uint8Array): string {
  return node?.latin1Slice?.call(bytes, 0, bytes.length) ?? fromCodes(bytes);
}

function toBytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  if (node?.latin1Write) node.latin1Write.call(bytes, text, 0, text.length);
  else for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

const toUtf8 = (characters: string): string => ofBytes(encoder.encode(characters));
const ofUtf8 = (text: string): string => fromUtf8(toBytes(text));

function withoutMarks(
  text: string,
  adopt: EncodedText["adopt"],
  restore: EncodedText["restore"],
): EncodedText {
  const [marks] = MARKS.exec(text)!;
  return { text: text.slice(marks.length), adopt, restore: (edited) => restore(marks + edited) };
}

function utf16Order(text: string): string | undefined {
  if (/^(?:\xff\xfe|[^\0]\0[^\0]\0)/.test(text)) return "utf-16le";
  return /^(?:\xfe\xff|\0[^\0]\0[^\0])/.test(text) ? "utf-16be" : undefined;
}

/** XML has a reference for each character that an encoding lacks. */
function encodeXml(characters: string, codec: StringCodec | undefined): string {
  return characters.replace(/[^\0-\x7f]/gu, (character) => {
    const reference = `&#${character.codePointAt(0)};`;
    try {
      return codec ? ofBytes(codec.encode(character, {})) : reference;
    } catch {
      return reference;
    }
  });
}

/** For encodings in which a byte that looks like ASCII may be something else. */
function transcoded(input: Uint8Array, codec: StringCodec): EncodedText {
  const decoded = codec.decode(input)!;
  return withoutMarks(toUtf8(decoded), toUtf8, (edited) => {
    if (ofBytes(codec.encode(decoded, {})) === ofBytes(input))
      return codec.encode(ofUtf8(edited), {}).slice();
    const reason = `cannot edit: the bytes of this ${codec.name} text would change; save it as UTF-8`;
    throw new ArchiveError("encoding", reason);
  });
}

/** The encoding that the file declares; "ascii" if it could not load with any other byte in it. */
function declaredName(
  input: Uint8Array,
  head: string,
  stringEncoding?: string,
): string | undefined {
  if (!stringEncoding && DECLARES_ASCII.test(head)) return "ascii";
  try {
    const sample = concat([input.subarray(0, head.length), Uint8Array.of(0xff)]);
    return declaredEncoding(sample, stringCodec(stringEncoding));
  } catch {
    return "ascii";
  }
}

/** The input has been parsed, so it is valid in its encoding. */
export function encodedText(input: string | Uint8Array, stringEncoding?: string): EncodedText {
  if (typeof input === "string") return withoutMarks(toUtf8(input), toUtf8, ofUtf8);
  const text = ofBytes(input);
  if (text.startsWith("\xef\xbb\xbf")) return withoutMarks(text, toUtf8, toBytes);
  const name = utf16Order(text) ?? declaredName(input, text.slice(0, 256), stringEncoding);
  if (!name)
    return { text, adopt: stringCodec(stringEncoding) ? undefined : toUtf8, restore: toBytes };
  const codec = name === "ascii" ? undefined : stringCodec(name);
  if (/^(utf-16|iso-2022)/.test(name)) return transcoded(input, codec!);
  return { text, adopt: (characters) => encodeXml(characters, codec), restore: toBytes };
}
