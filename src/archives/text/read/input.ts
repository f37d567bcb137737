import {
  ArchiveError,
  type InputLocation,
  describe,
  mismatch,
  shorten,
} from "../../../core/errors.js";
import { InputArchive, type StoredKind } from "../../../core/input-archive.js";
import { type NumberKind, rangeOf } from "../../../core/number-kind.js";
import type { TypeLike } from "../../../core/type.js";
import { VERSION_TAG } from "../../../core/versions.js";
import { fromBase64 } from "../base64.js";
import { Cursor } from "./cursor.js";
import { plainFloat, plainInteger } from "../decimal.js";
import { type Document, Flag, Kind, Slot } from "./document.js";
import type { TextInput } from "./encoding.js";
import { ABSENT } from "./name-index.js";
import { inlineNeedsNode } from "../write/output.js";
import type { TextInputOptions } from "./options.js";
import { type Syntax, parse } from "./parse.js";
import { isNumber, parseBigInt, parseFloat, parseInt } from "./parse-number.js";

// By `Kind`.
const STORED_KINDS: readonly StoredKind[] = [
  "object",
  "array",
  "string",
  "number",
  "boolean",
  "boolean",
  "null",
  "text",
];
const QUOTED_FLOATS = ["NaN", "Infinity", "-Infinity"];
// Progress is reported about once in this many bytes.
const PROGRESS_STEP = 1 << 16;
const CHAR: NumberKind = {
  name: "char",
  cppName: "char",
  bytes: 1,
  signed: true,
  min: -128,
  max: 255,
};

/** Loads any text format, once that has been parsed into a document. */
export abstract class TextInputArchive<Self> extends InputArchive<Self> {
  readonly isText = true;
  /** @internal */
  declare readonly options: TextInputOptions;
  /** @internal */
  protected document: Document;
  /** @internal */
  protected cursor: Cursor;
  /** @internal One for each open node, kept for reuse. */
  private cursors: Cursor[];
  /** @internal */
  private level = 0;
  /** @internal The node read last, for errors. */
  private current = 0;
  /** @internal */
  private awaitsInlineNode: boolean;
  /** @internal */
  private hasMovedTags: boolean | undefined = undefined;
  /** @internal */
  private nextReport: number;

  /** @internal */
  constructor(input: TextInput, options: TextInputOptions | undefined, syntax: Syntax) {
    super(options);
    const { unknownFields = "ignore", inline = false, onProgress } = this.options;
    if (unknownFields !== "ignore" && unknownFields !== "error") {
      throw mismatch('"ignore" or "error" as unknownFields', unknownFields, "misuse");
    }
    this.document = parse(input, syntax, this.options, this.maxDepth);
    this.cursor = new Cursor(this.document).enter(0);
    this.cursors = [this.cursor];
    this.isPlain = syntax.isPlain ?? false;
    this.awaitsInlineNode = inline || this.isPlain;
    this.nextReport = onProgress ? 0 : -1;
    if (this.document.isUntyped && this.document.tape[0] & Flag.Wide)
      throw this.errorAt(this.unexpected(0, "elements"), 0);
  }

  has(name: string | null): boolean {
    this.checkReady();
    const { cursor } = this;
    if (this.awaitsInlineNode || cursor.find(name) !== ABSENT) return true;
    if (name === null) return false;
    // An archive need not be closed, so the root cannot wait for its end.
    const error = this.depth === 0 ? cursor.nearMiss(name) : void cursor.noteAbsent(name);
    if (error) throw error;
    return false;
  }

  getNodeName(): string | null {
    this.checkReady();
    return this.cursor.nextName();
  }

  protected openNode(): void {
    if (this.awaitsInlineNode) {
      if (this.document.kind(0) > Kind.Array) throw this.unexpected(0, "an object or array");
      this.awaitsInlineNode = false;
      this.nextName = null;
      return;
    }
    const { document } = this;
    const node = this.take();
    const { tape } = document;
    if ((tape[node] & (Kind.Mask | Flag.Wide)) > Kind.Array) {
      const isEmptyElement =
        document.kind(node) === Kind.Text && tape[node + Slot.Start] === tape[node + Slot.End];
      if (!isEmptyElement)
        throw this.unexpected(node, document.isUntyped ? "elements" : "an object or array");
    }
    this.cursor = (this.cursors[++this.level] ??= new Cursor(document)).enter(node);
  }

  protected closeNode(): void {
    const { cursor } = this;
    this.current = cursor.node;
    // An inline node is the root, and deferred values may yet follow in it.
    if (this.level === 0) return cursor.checkAbsentNames();
    cursor.leave(this.options.unknownFields === "error");
    this.cursor = this.cursors[--this.level];
    if (this.nextReport >= 0) this.reportProgress(this.document.offset(cursor.node));
  }

  readSize(): number {
    const { cursor, document } = this;
    if (!document.isUntyped && document.kind(cursor.node) !== Kind.Array) {
      throw this.unexpected((this.current = cursor.node), "an array");
    }
    cursor.isSequence = true;
    return cursor.count();
  }

  readBool(): boolean {
    const node = this.take();
    const kind = this.document.kind(node);
    if (kind === Kind.True || kind === Kind.False) return kind === Kind.True;
    if (kind === Kind.Text) {
      const word = this.document.text(node).trim().toLowerCase();
      if (word === "true" || word === "1") return true;
      if (word === "false" || word === "0") return false;
    }
    throw this.unexpected(node, "true or false");
  }

  readInt(kind: NumberKind): number {
    const node = this.take();
    const { tape, values } = this.document;
    if (this.mayBeNumber(node)) {
      const value = plainInteger(values, tape[node + Slot.Start], tape[node + Slot.End]);
      if (value >= kind.min && value <= kind.max) return value;
    }
    return parseInt(this.numberText(node, kind, rangeOf(kind)), kind);
  }

  readBigInt(kind: NumberKind): bigint {
    return parseBigInt(this.numberText(this.take(), kind, kind.name), kind);
  }

  readFloat(kind: NumberKind): number {
    const node = this.take();
    const { tape, values } = this.document;
    if (this.mayBeNumber(node) && kind.bytes < 16) {
      const value = plainFloat(values, tape[node + Slot.Start], tape[node + Slot.End]);
      if (!Number.isNaN(value)) return kind.bytes === 4 ? Math.fround(value) : value;
    }
    return this.otherFloat(node, kind);
  }

  /** @internal */
  private otherFloat(node: number, kind: NumberKind): number {
    const text = this.numberText(node, kind, kind.name, true);
    // The parser has checked a JSON number; `Number` alone would also take hex, and blanks.
    if (kind.bytes < 16 && (this.document.kind(node) === Kind.Number || /^-?\d+\.\d/.test(text))) {
      const value = kind.bytes === 4 ? Math.fround(Number(text)) : Number(text);
      if (value !== 0 && Number.isFinite(value)) return value;
    }
    return parseFloat(text, kind, this.options.roundLongDoubles);
  }

  readString(): string {
    const node = this.take();
    const kind = this.document.kind(node);
    if (kind !== Kind.String && kind !== Kind.Text) throw this.unexpected(node, "a string");
    return this.document.text(node);
  }

  readBytes(size: number | null): Uint8Array {
    return fromBase64(this.readString(), size);
  }

  /** C++ writes a `char` as signed or unsigned, depending on the processor. */
  override readChar(): number {
    return this.readInt(CHAR) & 0xff;
  }

  override readNull(): boolean {
    if (this.peekKind() !== "null") return false;
    this.take();
    return true;
  }

  /** @internal */
  override peekKind(): StoredKind | undefined {
    const node = this.awaitsInlineNode ? 0 : this.cursor.find(this.nextName);
    return node === ABSENT ? undefined : STORED_KINDS[this.document.kind(node)];
  }

  protected override locate(): InputLocation {
    return this.document.location(this.current);
  }

  protected override finish(): void {
    this.cursor.leave(this.options.unknownFields === "error");
    this.options.onProgress?.(this.document.size, this.document.size);
  }

  protected override release(): void {
    this.document = this.cursor = this.cursors = undefined as never;
  }

  /** @internal */
  override hasVersionTag(): boolean {
    const { cursor, document } = this;
    if (cursor.next < cursor.end && document.hasName(cursor.next, VERSION_TAG)) return true;
    // Sorting keys moves the tag. Most files have none out of place, and so need no search.
    this.hasMovedTags ??= document.hasLaterChild(VERSION_TAG);
    return this.hasMovedTags && !cursor.isSequence && cursor.find(VERSION_TAG) !== ABSENT;
  }

  /** @internal An unnamed root is `value0` wherever that stands, or else the first value. */
  override loadRoot<T>(name: string | null, type: TypeLike<T>): T {
    const { cursor } = this;
    if (this.isPlain) return this.load(name, type);
    const isByPosition = name === null && cursor.find("value0") === ABSENT;
    if (name === null && !isByPosition) this.setNextName("value0");
    const value = this.load(name, type);
    if (this.awaitsInlineNode) throw inlineNeedsNode();
    const absentNames = isByPosition && !this.options.inline && this.cursors[1]?.absentNames;
    if (absentNames && absentNames.some((absent) => cursor.find(absent) !== ABSENT))
      throw this.wrongRoot("the fields are at the root; load with inline: true, or give a name");
    return value;
  }

  /** @internal Only now is it known that `value0` is no deferred value. */
  override expectEnd(): void {
    const { cursor } = this;
    const isUnread = this.options.inline && cursor.absentNames && cursor.next === Slot.Count;
    if (isUnread && cursor.find("value0") !== ABSENT)
      throw this.wrongRoot("the fields are inside value0; load without inline");
  }

  /** @internal A mistake about `inline`, which would otherwise give every field its default. */
  private wrongRoot(reason: string): ArchiveError {
    return new ArchiveError("malformed", reason, this.document.location(0));
  }

  /** @internal The node that the next name, or else the position, selects. Every read takes one. */
  protected take(): number {
    const { cursor } = this;
    const name = this.takeName();
    if (this.awaitsInlineNode && this.isPlain) {
      this.awaitsInlineNode = false;
      return 0;
    }
    return (this.current = cursor.take(name));
  }

  /** @internal */
  private mayBeNumber(node: number): boolean {
    const kind = this.document.kind(node);
    return kind === Kind.Number || kind === Kind.Text;
  }

  /** @internal C++ quotes the widest numbers on some platforms, so both forms are read. */
  private numberText(
    node: number,
    { bytes }: NumberKind,
    expected: string,
    isFloat = false,
  ): string {
    const kind = this.document.kind(node);
    const mayBeQuoted =
      bytes === (isFloat ? 16 : 8) ||
      (isFloat &&
        this.isPlain &&
        kind === Kind.String &&
        QUOTED_FLOATS.includes(this.document.text(node)));
    if (kind !== Kind.Number && kind !== Kind.Text && !(kind === Kind.String && mayBeQuoted)) {
      const error = this.unexpected(node, expected);
      const isQuoted = kind === Kind.String && isNumber(this.document.text(node));
      throw isQuoted ? error.hint("write the number without quotes") : error;
    }
    const text = this.document.text(node).trim();
    const limit = this.options.maxNumberLength ?? 1100;
    if (text.length <= limit) return text;
    throw new ArchiveError(
      "limit",
      `a number of ${text.length} characters exceeds maxNumberLength (${limit})`,
    );
  }

  /** @internal */
  private unexpected(node: number, expected: string): ArchiveError {
    const { document } = this;
    const kind = document.kind(node);
    let found: string;
    if (kind === Kind.Array) found = "an array";
    else if (kind !== Kind.Object) {
      const text = document.text(node);
      found = kind === Kind.String || kind === Kind.Text ? describe(text) : shorten(text);
    } else if (!document.isUntyped) found = "an object";
    else found = document.tape[node] & Flag.Wide ? "stray text among the elements" : "elements";
    return new ArchiveError("wrong_type", `expected ${expected}, found ${found}`);
  }

  /** @internal */
  private reportProgress(offset: number): void {
    if (offset < this.nextReport) return;
    this.nextReport = offset + PROGRESS_STEP;
    this.options.onProgress?.(offset, this.document.size);
  }
}
