import { misuse } from "../../core/errors.js";
import type { Sink } from "../../core/io.js";
import type { NumberKind } from "../../core/number-kind.js";
import { JSON_LIKE, type Traits } from "../../core/traits.js";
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
import { defaultIndent, writeNumber } from "./printer.js";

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
  override formatTraits: Traits = JSON_LIKE;
  /** @internal */
  protected readonly indent: string;
  /** @internal */
  private readonly precision: number | undefined;

  constructor(sink: Sink, options?: JsonLikeOutputOptions) {
    const indent = indentUnit(options?.indent ?? defaultIndent(false));
    const precision = checkPrecision(options?.precision, 324);
    const codec = textCodec(options?.stringEncoding);
    super(sink, options, 0);
    this.out.encodeWith(codec, sink);
    this.out.quoteEscapes = JSON_ESCAPES;
    this.indent = indent;
    this.precision = precision;
    if (precision)
      this.floatAsReloaded = (value) => Number(cutDecimals(formatShortest(value), precision));
  }

  /** Makes the open node an array, whose values have no names. Call it before the first one. */
  makeArray(): void {
    this.guard(undefined, () => {
      if (this.level.count > 0) throw misuse("makeArray must come before the node's first value");
      this.level.isArray = true;
    });
  }

  writeBool(value: boolean): void {
    this.archiveObserver?.scalar?.("Bool", value, this.nextName);
    this.beginValue(false);
    this.out.ascii(value ? "true" : "false");
  }

  override writeNull(): void {
    this.archiveObserver?.scalar?.("Null", null, this.nextName);
    this.beginValue(false);
    this.out.ascii("null");
  }

  writeInt(value: number): void {
    this.archiveObserver?.scalar?.("Int", value, this.nextName);
    this.beginValue(false);
    this.out.integer(value);
  }

  writeBigInt(value: bigint, kind: NumberKind): void {
    this.archiveObserver?.scalar?.("BigInt", value, this.nextName);
    const isQuoted = this.formatTraits.hasOnlyDoubles
      ? !Number.isSafeInteger(Number(value))
      : kind.cppName.endsWith("long long");
    if (isQuoted) return this.writeString(String(value));
    this.beginValue(false);
    this.out.ascii(String(value));
  }

  writeFloat(value: number, kind: NumberKind): void {
    this.archiveObserver?.scalar?.("Float", value, this.nextName);
    const { out, precision } = this;
    const isPlain = this.formatTraits.hasOnlyDoubles;
    if (isPlain && !Number.isFinite(value)) return this.writeString(String(value));
    if (kind.bytes === 16 && !isPlain) return this.writeString(formatGeneral(value, 21));
    this.beginValue(false);
    const stored = kind.bytes === 4 ? Math.fround(value) : value;
    writeNumber(out, stored, isPlain || kind.name === "number", precision);
  }

  writeString(value: string): void {
    this.archiveObserver?.scalar?.("String", value, this.nextName);
    this.beginValue(false);
    this.out.quoted(value);
  }

  writeBytes(bytes: Uint8Array): void {
    this.archiveObserver?.scalar?.("Bytes", bytes, this.nextName);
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
