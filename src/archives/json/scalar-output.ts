import { misuse } from "../../core/errors.js";
import type { Sink } from "../../core/io.js";
import type { NumberKind } from "../../core/number-kind.js";
import { toBase64 } from "../text/base64.js";
import { textCodec } from "../text/codec.js";
import { cutDecimals, formatGeneral, formatShortest } from "../text/write/format-number.js";
import {
  TextOutputArchive,
  type TextOutputOptions,
  checkPrecision,
  indentUnit,
} from "../text/write/output.js";
import type { TextWriter } from "../text/write/text-writer.js";
import { JSON_ESCAPES } from "./escapes.js";

export interface JsonLikeOutputOptions extends TextOutputOptions {
  /** A count of spaces, or a string of spaces or tabs. Default 4. In JSON, 0 gives one line. */
  indent?: number | string;
  /** Cuts floating-point numbers off after this many decimals, as C++ does. Default: all. */
  precision?: number;
}

const QUOTE = 0x22;

/** @internal A whole number ends in `.0`, unless `isBare`. */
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

/** Writes strings, numbers, bools and null as JSON does. A format adds the punctuation. */
export abstract class JsonLikeOutputArchive<Self> extends TextOutputArchive<Self> {
  override readonly isJsonLike = true;
  /** @internal */
  override showsKinds = true;
  /** @internal */
  protected readonly indent: string;
  /** @internal */
  private readonly precision: number | undefined;

  constructor(sink: Sink, options?: JsonLikeOutputOptions) {
    const indent = indentUnit(options?.indent ?? 4);
    const precision = checkPrecision(options?.precision, 324);
    const codec = textCodec(options?.stringEncoding);
    super(sink, options, 0);
    this.out.encodeWith(codec, sink);
    this.out.quoteEscapes = JSON_ESCAPES;
    this.indent = indent;
    this.precision = precision;
    if (precision) this.round = (value) => Number(cutDecimals(formatShortest(value), precision));
  }

  /** Makes the open node an array, whose values have no names. Call it before the first one. */
  makeArray(): void {
    this.guard(undefined, () => {
      if (this.level.count > 0) throw misuse("makeArray must come before the node's first value");
      this.level.isArray = true;
    });
  }

  writeBool(value: boolean): void {
    this.beginValue(false);
    this.out.ascii(value ? "true" : "false");
  }

  override writeNull(): void {
    this.beginValue(false);
    this.out.ascii("null");
  }

  writeInt(value: number): void {
    this.beginValue(false);
    this.out.integer(value);
  }

  writeBigInt(value: bigint, kind: NumberKind): void {
    const isQuoted = this.isPlainJson
      ? !Number.isSafeInteger(Number(value))
      : kind.cppName.endsWith("long long");
    if (isQuoted) return this.writeString(String(value));
    this.beginValue(false);
    this.out.ascii(String(value));
  }

  writeFloat(value: number, kind: NumberKind): void {
    const { isPlainJson: isPlain, out, precision } = this;
    if (isPlain && !Number.isFinite(value)) return this.writeString(String(value));
    if (kind.bytes === 16 && !isPlain) return this.writeString(formatGeneral(value, 21));
    this.beginValue(false);
    const stored = kind.bytes === 4 ? Math.fround(value) : value;
    writeNumber(out, stored, isPlain || kind.name === "number", precision);
  }

  writeString(value: string): void {
    this.beginValue(false);
    this.out.quoted(value);
  }

  writeBytes(bytes: Uint8Array): void {
    this.beginValue(false);
    this.out.byte(QUOTE);
    for (const piece of toBase64(bytes)) this.out.ascii(piece);
    this.out.byte(QUOTE);
  }

  /** @internal */
  protected beginNode(): void {
    this.beginValue(true);
  }

  /** @internal Writes what precedes a value: a bracket or separator, and the name. */
  protected abstract beginValue(isNode: boolean): void;
}
