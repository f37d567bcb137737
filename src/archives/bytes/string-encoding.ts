// The `stringEncoding` option. JavaScript has decoders for legacy encodings but no encoders, so
// each encoder here looks for the bytes that its decoder turns into the character.

import { ArchiveError, describe, mismatch } from "../../core/errors.js";
import { concat } from "../../core/io.js";
import type { OutputOptions } from "../../core/options.js";
import { fromCodes, unshared } from "../../core/utf8.js";

export interface StringCodec {
  /** "latin1", or the name that TextDecoder gives the encoding. */
  readonly name: string;
  /** Throws for a character that the encoding lacks. */
  encode(text: string, options: OutputOptions): Uint8Array;
  /** `undefined` if the bytes are not in this encoding. */
  decode(bytes: Uint8Array): string | undefined;
}

type Decode = StringCodec["decode"];

const ESCAPE = 0x1b;
// Bytes 80 to 9F. The commonest legacy encoding needs no TextDecoder, which some Nodes get wrong.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const codecs = /* @__PURE__ */ new Map<string, StringCodec | undefined>();

/** The codec of a label; `undefined` for UTF-8, which the archives handle themselves. */
export function stringCodec(label: string | undefined): StringCodec | undefined {
  if (label === undefined) return undefined;
  const name = encodingName(label);
  if (!name) {
    const expected = `"latin1" or a label that this runtime's TextDecoder knows as stringEncoding`;
    throw mismatch(expected, label, "misuse");
  }
  if (name !== "utf-8" && !codecs.has(name)) codecs.set(name, invert(name, decoderOf(name)));
  return codecs.get(name);
}

/** The usual name for a label, if it is known here. */
export function encodingName(label: string): string | undefined {
  try {
    const name = label.trim().toLowerCase();
    if (/^(latin1|utf-8|windows-1252)$/.test(name)) return name;
    // A polyfill that cannot refuse wrong bytes throws here, and is of no use.
    return name === "utf8" ? "utf-8" : new TextDecoder(name, { fatal: true }).encoding;
  } catch {
    return undefined;
  }
}

function decoderOf(name: string): Decode {
  if (name === "latin1") return fromCodes;
  if (name === "windows-1252") {
    return (bytes) =>
      fromCodes(bytes).replace(/[\x80-\x9f]/g, (each) => WINDOWS_1252[each.charCodeAt(0) - 0x80]);
  }
  const decode = runtimeDecoder(name);
  return (bytes) => {
    try {
      return decode(bytes, true);
    } catch {
      return undefined;
    }
  };
}

/** Decodes a text in one piece or several. Throws for bytes that it has no character for. */
export type PieceDecoder = (piece: Uint8Array, isLast: boolean) => string;

/** The runtime's TextDecoder, less the faults of Node's tables. */
export function runtimeDecoder(name: string): PieceDecoder {
  const decoder = new TextDecoder(name, { fatal: true, ignoreBOM: true });
  // Those for Shift-JIS and IBM 866 rotate three control characters, as IBM's PCs did.
  const isRotated = !name.startsWith("utf-16") && decoder.decode(Uint8Array.of(0x7f)) === "\x1a";
  const rotate = (control: string): string =>
    "\x1a\x1c\x7f"["\x1c\x7f\x1a".indexOf(control)] ?? control;
  return (piece, isLast) => {
    const text = decoder.decode(unshared(piece), { stream: !isLast });
    // That for Korean lacks the syllables that Windows added, and takes their first byte for a control.
    if (name === "euc-kr" && /[\x81-\x9f]/.test(text))
      throw new RangeError(
        "this runtime lacks a Korean syllable of code page 949; save the file as UTF-8",
      );
    return isRotated ? text.replace(/[^ -~\x80-\uffff]/g, rotate) : text;
  };
}

/** The four bytes that GB 18030 gives a number. */
function fourBytes(index: number): number[] {
  return [
    129 + index / 12600,
    48 + ((index / 1260) % 10),
    129 + ((index / 10) % 126),
    48 + (index % 10),
  ];
}

/** The byte sequences that may be one character. Of two for the same one, the usual is first. */
function* sequences(name: string): Generator<number[]> {
  for (let byte = 0; byte < (name === "gb18030" ? 128 : 256); byte++) yield [byte];
  for (const prefix of name === "euc-jp" ? [[], [0x8f]] : [[]]) {
    for (let count = 0; count < 128; count++) {
      // Big5 repeats characters below A1 and at A2 CC to CE, and Shift-JIS in ED and EE.
      const lead = 128 + ((count + (name === "big5" ? 33 : 0)) % 128);
      if (name === "shift_jis" && (lead === 0xed || lead === 0xee)) continue;
      for (let trail = 0x40; trail < 255; trail++) {
        if (name === "big5" && lead === 0xa2 && (trail | 2) === 0xce) continue;
        yield name === "iso-2022-jp"
          ? [ESCAPE, 0x24, 0x42, lead & 127, trail & 127, ESCAPE, 0x28, 0x42]
          : [...prefix, lead, trail];
      }
    }
  }
  if (name === "gb18030") for (let index = 0; index < 39420; index++) yield fourBytes(index);
}

function invert(name: string, decode: Decode): StringCodec {
  const known = new Map<string | undefined, number[]>();
  const untried = sequences(name);

  /** The table grows only as far as the text needs it. */
  function bytesOf(character: string): number[] | undefined {
    const point = character.codePointAt(0)!;
    if (point >> 11 === 0x1b) return undefined;
    if (name.startsWith("utf-16")) {
      const units = character.split("").map((unit) => unit.charCodeAt(0));
      return units.flatMap((unit) => (name === "utf-16le" ? [unit, unit >> 8] : [unit >> 8, unit]));
    }
    if (name === "gb18030" && point > 0xffff) return fourBytes(point + 123464);
    for (let next; !known.has(character) && !(next = untried.next()).done;) {
      const text = decode(Uint8Array.from(next.value));
      if (!known.has(text)) known.set(text, next.value);
    }
    return known.get(character);
  }

  function encode(text: string, options: OutputOptions): Uint8Array {
    let out: Uint8Array = new Uint8Array(text.length + 8);
    let size = 0;
    let isShifted = false;
    for (const character of text) {
      const isReplaced = options.loneSurrogates === "replace" && /\p{Cs}/u.test(character);
      let bytes = isReplaced ? (bytesOf("\ufffd") ?? bytesOf("?")) : bytesOf(character);
      if (!bytes) {
        const reason = `${describe(text)} holds ${describe(character)}, which the stringEncoding ${name} lacks`;
        throw new ArchiveError("encoding", reason);
      }
      // ISO-2022-JP shifts once for a run of characters.
      const shifts = bytes.length === 8;
      if (shifts && isShifted) [size, bytes] = [size - 3, bytes.slice(3)];
      isShifted = shifts;
      if (size + 8 > out.length) out = concat([out], size);
      for (const byte of bytes) out[size++] = byte;
    }
    return out.subarray(0, size);
  }

  return { name, encode, decode };
}
