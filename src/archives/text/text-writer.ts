// Tuned: text goes straight into the buffer as UTF-8, without strings in between.

import type { OutputOptions } from "../../core/options.js";
import { ByteWriter, putCodePoint, surrogateAt } from "../bytes/byte-writer.js";
import type { Escapes } from "./escapes.js";

// Room is reserved for this many characters at a time; an escape takes up to six bytes.
const PIECE = 2048;

export class TextWriter extends ByteWriter {
  constructor(
    emit: (chunk: Uint8Array) => void,
    private readonly options: OutputOptions,
    kept: number,
  ) {
    super(emit, kept);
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
    this.byte(0x0a);
    const length = unit.length * level;
    if (length > PIECE) return this.ascii(unit.repeat(level));
    const { view } = this;
    const at = this.reserve(length + 4);
    const four = unit.charCodeAt(0) * 0x01010101;
    for (let index = 0; index < length; index += 4) view.setInt32(at + index, four);
    this.pos = at + length;
  }

  escaped(text: string, escapes: Escapes): void {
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

  /** A safe integer. */
  integer(value: number): void {
    if (value < 0) {
      this.byte(0x2d);
      value = -value;
    }
    if (value < 1e9) return this.digits(value | 0, 1);
    const high = Math.floor(value / 1e9);
    this.digits(high | 0, 1);
    this.digits((value - high * 1e9) | 0, 9);
  }

  /** A number below a billion, with leading zeros up to `width`. */
  digits(value: number, width: number): void {
    let count = 1;
    for (let bound = 10; bound <= value; bound *= 10) count++;
    if (count < width) count = width;
    const { bytes } = this;
    const start = this.take(count);
    for (let at = start + count - 1; at >= start; at--) {
      const rest = (value / 10) | 0;
      bytes[at] = 0x30 + value - rest * 10;
      value = rest;
    }
  }
}

export const NO_ESCAPES: Escapes = /* @__PURE__ */ Array.from({ length: 0x80 }, () => undefined);
