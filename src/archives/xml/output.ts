import { ArchiveError, describe, mismatch, misuse } from "../../core/errors.js";
import { MemorySink, type Sink, concat } from "../../core/io.js";
import type { NumberKind } from "../../core/number-kind.js";
import { keepSpecimen } from "../../core/specimens.js";
import type { StringCodec } from "../bytes/string-encoding.js";
import { toBase64 } from "../text/base64.js";
import { textCodec } from "../text/codec.js";
import { type Escapes, NO_ESCAPES, escapeBytes, escapeTable } from "../text/write/escapes.js";
import { formatGeneral } from "../text/write/format-number.js";
import {
  TextOutputArchive,
  type TextOutputOptions,
  checkPrecision,
  indentUnit,
} from "../text/write/output.js";
import { MAX_TAG_BYTES, checkName, isSpace } from "./syntax.js";

export interface XMLOutputOptions extends TextOutputOptions {
  /** A count of spaces, or a string of spaces or tabs. Default a tab; 0 or `false`, one line. */
  indent?: number | string | boolean;
  /** Significant digits of floating-point numbers. Default 17, which loses nothing. */
  precision?: number;
  /** Give each element a `type` attribute. Loading ignores it. */
  outputType?: boolean;
  /** Mark containers with `size="dynamic"`. Default true. Loading ignores it. */
  sizeAttributes?: boolean;
  /** The name of the root element. Default "cereal". */
  rootName?: string;
}

const ENTITIES: Record<string, string> = {
  "<": "&lt;",
  ">": "&gt;",
  "&": "&amp;",
  '"': "&quot;",
  "'": "&apos;",
};

// A parser would turn a raw CR into LF.
const TEXT_ESCAPES: Escapes = /* @__PURE__ */ escapeTable((character, code) =>
  code < 0x20 && character !== "\t" && character !== "\n" ? `&#${code};` : ENTITIES[character],
);

// A parser would turn raw tabs and line breaks into spaces.
const ATTRIBUTE_ESCAPES: Escapes = /* @__PURE__ */ escapeTable((character, code) =>
  code < 0x20 ? `&#${code};` : character === "'" ? undefined : ENTITIES[character],
);

// Output streams, so an attribute can be added only while its start tag is among these last bytes.
const KEPT_BYTES = 16384;

function checkText(text: string): void {
  if (text.includes("\0"))
    throw new ArchiveError("encoding", "XML cannot hold the character NUL; use t.bytes");
}

/** An element that is open. */
interface Element {
  /** Its name, or the N of `valueN`. */
  name: string | number;
  /** The positions of its `<` and of the end of its attributes. */
  start: number;
  attributesEnd: number;
  attributes: string[] | undefined;
}

/** Saves what `cereal::XMLOutputArchive` saves. */
export class XMLOutputArchive extends TextOutputArchive<XMLOutputArchive> {
  /** @internal */
  declare readonly options: XMLOutputOptions;
  /** @internal */
  private readonly indent: string;
  /** @internal */
  private readonly precision: number;
  /** @internal */
  private readonly stringCodec: StringCodec | undefined;
  /** @internal */
  private readonly elements: Element[];
  /** @internal */
  private readonly validNames = new Set<string>();

  constructor(sink: Sink, options: XMLOutputOptions = {}) {
    const { indent = true, rootName = "cereal" } = options;
    const unit = indentUnit(indent === true ? "\t" : indent || 0);
    const precision = checkPrecision(options.precision, 100) ?? 17;
    const codec = textCodec(options.stringEncoding);
    checkName(rootName, codec);
    super(sink, options, KEPT_BYTES);
    keepSpecimen(XMLOutputArchive, () => new XMLOutputArchive(new MemorySink()));
    this.out.encodeWith(codec, sink);
    this.stringCodec = codec;
    this.indent = unit;
    this.precision = precision;
    if (precision < 17)
      this.floatAsReloaded = (value) =>
        Number.isFinite(value) ? +formatGeneral(value, precision) : value;
    const { out } = this;
    out.ascii(`<?xml version="1.0" encoding="utf-8"?>${unit && "\n"}`);
    const start = out.position;
    out.escaped(`<${rootName}`, NO_ESCAPES);
    this.elements = [{ name: rootName, start, attributesEnd: out.position, attributes: undefined }];
  }

  /** Adds an attribute to the open element, within its first 16 KiB. Loading ignores attributes. */
  appendAttribute(name: string, value: string): void {
    this.guard(undefined, () => {
      checkName(name, this.stringCodec);
      if (typeof value !== "string") throw mismatch("a string as an attribute's value", value);
      checkText(value);
      const { out } = this;
      const escaped = escapeBytes(out.encode(value), ATTRIBUTE_ESCAPES);
      const element = this.elements[this.nesting];
      const isOurs =
        name === "type"
          ? this.options.outputType && this.nesting > 0
          : name === "size" && this.hasSizeAttribute();
      if (isOurs || element.attributes?.includes(name))
        throw misuse(`the element has a ${name} attribute already`);
      const bytes = concat([out.encode(` ${name}="`), escaped, out.encode('"')]);
      if (this.position - element.attributesEnd > Math.min(KEPT_BYTES, out.pos)) {
        throw misuse(
          "the start tag has gone to the sink; call appendAttribute before saving the node's contents",
        );
      }
      // Leave room for our own `size`.
      if (element.attributesEnd - element.start + bytes.length > MAX_TAG_BYTES - 32) {
        throw new ArchiveError("limit", `a start tag may have ${MAX_TAG_BYTES} bytes`);
      }
      out.insert(bytes, element.attributesEnd);
      element.attributesEnd += bytes.length;
      (element.attributes ??= []).push(name);
    });
  }

  override writeSize(size: number): void {
    super.writeSize(size);
    const element = this.elements[this.nesting];
    if (!this.hasSizeAttribute() || element.attributes?.includes("size")) return;
    this.out.ascii(' size="dynamic"');
    element.attributesEnd = this.position;
  }

  writeBool(value: boolean): void {
    this.archiveObserver?.scalar?.("Bool", value, this.nextName);
    this.writeAscii(value ? "true" : "false", "bool");
  }

  writeInt(value: number, kind: NumberKind): void {
    this.archiveObserver?.scalar?.("Int", value, this.nextName);
    const name = this.startTag(kind.cppName);
    this.out.byte(0x3e);
    this.out.integer(value);
    this.endTag(name);
  }

  writeBigInt(value: bigint, kind: NumberKind): void {
    this.archiveObserver?.scalar?.("BigInt", value, this.nextName);
    this.writeAscii(String(value), kind.cppName);
  }

  writeFloat(value: number, kind: NumberKind): void {
    this.archiveObserver?.scalar?.("Float", value, this.nextName);
    const stored = kind.bytes === 4 ? Math.fround(value) : value;
    const name = this.startTag(kind.cppName);
    this.out.byte(0x3e);
    if (this.precision !== 17 || !this.out.float(stored, false))
      this.out.ascii(this.rounded(stored, kind));
    this.endTag(name);
  }

  writeString(value: string): void {
    this.archiveObserver?.scalar?.("String", value, this.nextName);
    this.writeText(value, "std::string");
  }

  /** C++ writes the raw byte, which above ASCII is not UTF-8; and nothing for NUL. */
  override writeChar(code: number): void {
    this.archiveObserver?.scalar?.("Char", code, this.nextName);
    const { stringCodec: codec } = this;
    const text = code < 0x80 ? String.fromCharCode(code) : codec?.decode(Uint8Array.of(code));
    if (text === undefined) {
      const expected = codec ? `a char that is a character in ${codec.name}` : "an ASCII char";
      throw mismatch(`${expected} in XML`, String.fromCharCode(code), "out_of_range").hint(
        'stringEncoding: "latin1" takes any',
      );
    }
    this.writeText(code === 0 ? "" : text, "char");
  }

  writeBytes(bytes: Uint8Array): void {
    this.archiveObserver?.scalar?.("Bytes", bytes, this.nextName);
    const name = this.startTag("cereal binary data");
    this.out.byte(0x3e);
    for (const piece of toBase64(bytes)) this.out.ascii(piece);
    this.endTag(name);
  }

  /** @internal */
  protected beginNode(typeName: string | undefined): void {
    const name = this.startTag(typeName ?? "class");
    const element = (this.elements[this.nesting + 1] ??= {
      name,
      start: 0,
      attributesEnd: 0,
      attributes: undefined,
    });
    element.name = name;
    element.start = this.tagStart;
    element.attributesEnd = this.position;
    element.attributes = undefined;
  }

  /** @internal */
  protected endNode(): void {
    if (this.level.count === 0) return this.out.ascii("/>");
    if (this.indent !== "") this.out.newLine(this.indent, this.nesting);
    this.endTag(this.elements[this.nesting].name);
  }

  /** @internal */
  protected endDocument(): void {
    this.endNode();
    if (this.indent !== "") this.out.ascii("\n\n");
  }

  /** @internal The position of the last `<`. */
  private tagStart = 0;

  /** @internal */
  private hasSizeAttribute(): boolean {
    return this.level.size >= 0 && this.options.sizeAttributes !== false;
  }

  /** @internal */
  private rounded(value: number, kind: NumberKind): string {
    const text = formatGeneral(value, this.precision);
    const loaded = kind.bytes === 4 ? Math.fround(+text) : +text;
    if (Number.isFinite(loaded) || !Number.isFinite(value)) return text;
    const expected = `a number that still fits ${kind.name} when rounded to the precision`;
    throw mismatch(expected, value, "out_of_range");
  }

  /** @internal */
  private writeAscii(text: string, typeName: string): void {
    const name = this.startTag(typeName);
    this.out.byte(0x3e);
    this.out.ascii(text);
    this.endTag(name);
  }

  /** @internal */
  private writeText(text: string, typeName: string): void {
    checkText(text);
    const name = this.startTag(typeName);
    const isPadded =
      text !== "" && (isSpace(text.charCodeAt(0)) || isSpace(text.charCodeAt(text.length - 1)));
    if (isPadded) this.out.ascii(' xml:space="preserve"');
    this.out.byte(0x3e);
    this.out.escaped(text, TEXT_ESCAPES);
    this.endTag(name);
  }

  /** @internal Writes a start tag but for its `>`, which waits for attributes. */
  private startTag(typeName: string): string | number {
    const { out, level } = this;
    const name = this.takeName() ?? level.unnamedCount++;
    if (typeof name === "string" && !this.validNames.has(name))
      this.validNames.add(checkName(name, this.stringCodec));
    if (level.count++ === 0) out.byte(0x3e);
    if (this.indent !== "") out.newLine(this.indent, this.nesting + 1);
    this.tagStart = out.position;
    out.byte(0x3c);
    this.writeName(name);
    if (this.options.outputType) {
      if (typeName.length > 256) throw misuse(`the type name ${describe(typeName)} is too long`);
      out.ascii(' type="');
      out.escaped(typeName, TEXT_ESCAPES);
      out.ascii('"');
    }
    return name;
  }

  /** @internal */
  private endTag(name: string | number): void {
    this.out.byte(0x3c);
    this.out.byte(0x2f);
    this.writeName(name);
    this.out.byte(0x3e);
  }

  /** @internal */
  private writeName(name: string | number): void {
    if (typeof name === "string") return this.out.escaped(name, NO_ESCAPES);
    this.out.ascii("value");
    this.out.integer(name);
  }
}
