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
import { JSON_ESCAPES } from "./escapes.js";

export interface JsonLikeOutputOptions extends TextOutputOptions {
  /** A count of spaces, or a string of spaces or tabs. Default 4. In JSON, 0 gives one line. */
  indent?: number | string;
  /** Cuts floating-point numbers off after this many decimals, as C++ does. Default: all. */
  precision?: number;
}

const QUOTE = 0x22;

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
    const isQuoted = this.isPlain
      ? !Number.isSafeInteger(Number(value))
      : kind.cppName.endsWith("long long");
    if (isQuoted) return this.writeString(String(value));
    this.beginValue(false);
    this.out.ascii(String(value));
  }

  writeFloat(value: number, kind: NumberKind): void {
    const { isPlain, out, precision } = this;
    if (isPlain && !Number.isFinite(value)) return this.writeString(String(value));
    if (kind.bytes === 16 && !isPlain) return this.writeString(formatGeneral(value, 21));
    this.beginValue(false);
    const stored = kind.bytes === 4 ? Math.fround(value) : value;
    if (Number.isInteger(stored) && (isPlain || kind.name === "number")) {
      if (stored === 0) return out.ascii(Object.is(stored, -0) ? "-0" : "0");
      return Number.isSafeInteger(stored) ? out.integer(stored) : out.ascii(String(stored));
    }
    if (precision === undefined && out.float(stored, true)) return;
    const text = formatShortest(stored);
    out.ascii(precision === undefined ? text : cutDecimals(text, precision));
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
