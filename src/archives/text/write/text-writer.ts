// Tuned: text goes straight into the buffer as UTF-8, without strings in between.

import { MemorySink, type Sink } from "../../../core/io.js";
import type { OutputOptions } from "../../../core/options.js";
import { encoder, isWellFormed } from "../../../core/utf8.js";
import { ByteWriter, checkWellFormed, putCodePoint, surrogateAt } from "../../bytes/byte-writer.js";
import type { StringCodec } from "../../bytes/string-encoding.js";
import { LONGEST_NUMBER, putFloat, putInteger } from "../decimal.js";
import { type Escapes, NO_ESCAPES, escapeBytes } from "./escapes.js";
import { StringSink } from "./string-sink.js";

// Room is reserved for this many characters at a time; an escape takes up to six bytes.
const PIECE = 2048;
const QUOTE = 0x22;

/** Whether one of four ASCII bytes may need an escape in some format: a control, or `"#&'<>\`. */
function mayNeedEscape(word: number): boolean {
  // Subtracting sets the top bit of a byte that was too small, or zero.
  const controls = word - 0x20202020;
  const quotes = ((word | 0x05050505) ^ 0x27272727) - 0x01010101;
  const brackets = ((word | 0x02020202) ^ 0x3e3e3e3e) - 0x01010101;
  const backslashes = (word ^ 0x5c5c5c5c) - 0x01010101;
  return ((controls | quotes | brackets | backslashes) & 0x80808080) !== 0;
}

/** Copies text that is plain ASCII, four characters at a time; says whether it was. */
function putPlain(view: DataView, at: number, text: string): boolean {
  const { length } = text;
  if (length < 4) {
    let word = 0x61616161;
    for (let index = length - 1; index >= 0; index--) {
      const code = text.charCodeAt(index);
      if (code >= 0x80) return false;
      word = (word << 8) | code;
    }
    view.setInt32(at, word, true);
    return !mayNeedEscape(word);
  }
  for (let next = 0; next < length; next += 4) {
    // The last four may overlap those before them.
    const index = Math.min(next, length - 4);
    const even = text.charCodeAt(index) | (text.charCodeAt(index + 2) << 16);
    const odd = text.charCodeAt(index + 1) | (text.charCodeAt(index + 3) << 16);
    const word = even | (odd << 8);
    if ((even | odd) & 0xff80ff80 || mayNeedEscape(word)) return false;
    view.setInt32(at + index, word, true);
  }
  return true;
}

export class TextWriter extends ByteWriter {
  /** While false, `newLine` writes the line break alone. */
  isIndenting = true;
  /** The escapes of `quoted`, which the syntax sets. */
  quoteEscapes = NO_ESCAPES;
  /** Whether `quoted` writes half a surrogate pair as `JSON.stringify` does. */
  escapesHalves = false;
  private codec: StringCodec | undefined = undefined;
  private isForString = false;

  constructor(
    emit: (chunk: Uint8Array) => void,
    private readonly options: OutputOptions,
    kept: number,
  ) {
    super(emit, kept);
  }

  /** Strings go to `sink` in this encoding. A string has no bytes, so there they are only checked. */
  encodeWith(codec: StringCodec | undefined, sink: Sink): void {
    this.codec = codec;
    this.isForString = sink instanceof StringSink;
    if (codec && sink instanceof MemorySink) sink.isUtf8 = false;
  }

  /** The bytes of `text`, before any escapes. */
  encode(text: string): Uint8Array {
    const { codec, options } = this;
    if (!codec) checkWellFormed(text, options);
    const bytes = codec ? codec.encode(text, options) : encoder.encode(text);
    return codec && this.isForString ? encoder.encode(codec.decode(bytes)!) : bytes;
  }

  byte(code: number): void {
    this.bytes[this.take(1)] = code;
  }

  /** Text that is known to be ASCII and to need no escapes. */
  ascii(text: string): void {
    const { bytes } = this;
    const { length } = text;
    if (length > PIECE) return this.escaped(text, NO_ESCAPES);
    const at = this.take(length);
    for (let index = 0; index < length; index++) bytes[at + index] = text.charCodeAt(index);
  }

  /** A line break, and `unit`, which repeats one character, once for each level. */
  newLine(unit: string, level: number): void {
    const length = this.isIndenting ? unit.length * level : 0;
    if (length > PIECE) return this.ascii(`\n${unit.repeat(level)}`);
    const { view } = this;
    const at = this.reserve(length + 8);
    const four = Math.imul(unit.charCodeAt(0), 0x01010101);
    view.setUint8(at, 0x0a);
    for (let index = 1; index <= length; index += 4) view.setInt32(at + index, four, true);
    this.pos = at + length + 1;
  }

  /** A string in double quotes. */
  quoted(text: string): void {
    const { view } = this;
    const { length } = text;
    if (length <= PIECE && putPlain(view, this.reserve(length + 8) + 1, text)) {
      const at = this.pos;
      view.setUint8(at, QUOTE);
      view.setUint8(at + length + 1, QUOTE);
      this.pos = at + length + 2;
      return;
    }
    this.byte(QUOTE);
    if (this.escapesHalves && !isWellFormed(text)) this.escapeWithHalves(text);
    else this.escapeEach(text, this.quoteEscapes);
    this.byte(QUOTE);
  }

  escaped(text: string, escapes: Escapes): void {
    const { length } = text;
    if (length <= PIECE && putPlain(this.view, this.reserve(length + 4), text)) this.pos += length;
    else this.escapeEach(text, escapes);
  }

  /** A safe integer. */
  integer(value: number): void {
    this.pos = putInteger(this.view, this.reserve(LONGEST_NUMBER), value);
  }

  /** As `putFloat`; says whether it wrote the number. */
  float(value: number, isShortest: boolean): boolean {
    const end = putFloat(this.view, this.reserve(LONGEST_NUMBER), value, isShortest);
    if (end >= 0) this.pos = end;
    return end >= 0;
  }

  private escapeWithHalves(text: string): void {
    let done = 0;
    for (const { index } of text.matchAll(/\p{Cs}/gu)) {
      this.escapeEach(text.slice(done, index), this.quoteEscapes);
      this.ascii(`\\u${text.charCodeAt(index).toString(16)}`);
      done = index + 1;
    }
    this.escapeEach(text.slice(done), this.quoteEscapes);
  }

  private escapeEach(text: string, escapes: Escapes): void {
    if (this.codec) return this.append(escapeBytes(this.encode(text), escapes));
    const { bytes } = this;
    const { length } = text;
    for (let index = 0; index < length;) {
      const stop = Math.min(length, index + PIECE);
      let at = this.reserve(6 * (stop - index));
      for (; index < stop; index++) {
        let code = text.charCodeAt(index);
        if (code >= 0x80) {
          if (
            (code & 0xf800) === 0xd800 &&
            (code = surrogateAt(text, index, this.options)) > 0xffff
          )
            index++;
          at = putCodePoint(bytes, at, code);
          continue;
        }
        const escape = escapes[code];
        if (escape === undefined) bytes[at++] = code;
        else for (let part = 0; part < escape.length; part++) bytes[at++] = escape.charCodeAt(part);
      }
      this.pos = at;
    }
  }
}
