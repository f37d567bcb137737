// The punctuation and the numbers of JSON, for its archive and for its tuned path.

import type { JsonPrinter } from "../../core/direct-json.js";
import { cutDecimals, formatShortest } from "../text/write/format-number.js";
import type { TextWriter } from "../text/write/text-writer.js";

export function defaultIndent(isPlain: boolean | undefined): number {
  return isPlain ? 2 : 4;
}

/** A whole number ends in `.0`, unless `isBare`. */
export function writeNumber(
  out: TextWriter,
  value: number,
  isBare: boolean,
  precision: number | undefined,
): void {
  if (isBare && Number.isInteger(value)) {
    if (value === 0) return out.ascii(Object.is(value, -0) ? "-0" : "0");
    return Number.isSafeInteger(value) ? out.integer(value) : out.ascii(String(value));
  }
  if (precision === undefined && out.float(value, true)) return;
  const text = formatShortest(value);
  out.ascii(precision === undefined ? text : cutDecimals(text, precision));
}

export class TextPrinter implements JsonPrinter {
  constructor(
    private readonly out: TextWriter,
    private readonly indent: string,
  ) {}

  string(text: string): void {
    this.out.quoted(text);
  }

  number(value: number, isBare: boolean): void {
    writeNumber(this.out, value, isBare, undefined);
  }

  word(word: string): void {
    this.out.ascii(word);
  }

  beginChild(isArray: boolean, index: number, level: number): void {
    const { out, indent } = this;
    out.byte(index > 0 ? 0x2c : isArray ? 0x5b : 0x7b);
    if (indent !== "") out.newLine(indent, level + 1);
  }

  key(name: string): void {
    const { out } = this;
    out.quoted(name);
    out.byte(0x3a);
    if (this.indent !== "") out.byte(0x20);
  }

  endNode(isArray: boolean, count: number, level: number): void {
    const { out, indent } = this;
    if (count === 0) out.byte(isArray ? 0x5b : 0x7b);
    else if (indent !== "") out.newLine(indent, level);
    out.byte(isArray ? 0x5d : 0x7d);
  }
}
