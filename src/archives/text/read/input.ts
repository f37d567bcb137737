import { FIRST_SIGHT } from "../../../core/identity.js";
import type { NumberKind } from "../../../core/number-kind.js";
import type { ScalarMethod } from "../../../core/observer.js";
import { VERSION_TAG } from "../../../core/versions.js";
import { fromBase64 } from "../base64.js";
import { Definitions, versionOfLike } from "./definitions.js";
import { Kind, Slot } from "./document.js";
import type { TextInput } from "./encoding.js";
import { Want, unexpected } from "./kinds.js";
import { ABSENT } from "./name-index.js";
import { NodeInputArchive } from "./node-input.js";
import type { TextInputOptions } from "./options.js";
import type { Syntax } from "./parse.js";
import { Scalars } from "./scalars.js";

const CHAR: NumberKind = {
  name: "char",
  cppName: "char",
  bytes: 1,
  signed: true,
  min: -128,
  max: 255,
};
// Ids from here up to `FIRST_SIGHT` are no references.
const FIRST_RESERVED_ID = 2 ** 30;

/** Loads any text format, once that has been parsed into a document. */
export abstract class TextInputArchive<Self> extends NodeInputArchive<Self> {
  /** @internal */
  private scalarReader: Scalars;
  /** @internal */
  private hasMovedTags: boolean | undefined = undefined;
  /** @internal */
  private pointerDefinitions: Definitions | undefined = undefined;
  /** @internal */
  private nameDefinitions: Definitions | undefined = undefined;
  /** @internal For each node, whether it is a definition that was entered from a reference. */
  private enteredNodes: Uint8Array | undefined = undefined;

  /** @internal */
  constructor(input: TextInput, options: TextInputOptions | undefined, syntax: Syntax) {
    super(input, options, syntax);
    this.scalarReader = new Scalars(this.document, syntax, this.options);
    this.parsedTextAccess = this;
  }

  readBool(): boolean {
    this.wantedKind = Want.Bool;
    return this.tellArchiveObserver("Bool", this.scalarReader.bool(this.take()));
  }

  readInt(kind: NumberKind): number {
    this.wantedKind = kind.bytes < 8 ? Want.Number : Want.Number | Want.String;
    return this.tellArchiveObserver("Int", this.scalarReader.int(this.take(), kind));
  }

  readBigInt(kind: NumberKind): bigint {
    this.wantedKind = Want.Number | Want.String;
    const node = this.take();
    if (this.cursor.isRecord && kind.cppName.endsWith("long long"))
      this.scalarReader.refuseVersionTag(node, kind);
    return this.tellArchiveObserver("BigInt", this.scalarReader.bigInt(node, kind));
  }

  readFloat(kind: NumberKind): number {
    this.wantedKind =
      kind.bytes < 16 && !this.formatTraits.hasOnlyDoubles
        ? Want.Number
        : Want.Number | Want.String;
    const node = this.take();
    if (this.cursor.isRecord) this.scalarReader.refuseVersionTag(node, kind);
    return this.tellArchiveObserver("Float", this.scalarReader.float(node, kind));
  }

  readString(): string {
    this.wantedKind = Want.String;
    const node = this.take();
    const { document } = this;
    const kind = document.kind(node);
    if (kind !== Kind.String && kind !== Kind.Text) throw unexpected(document, node, "a string");
    return this.tellArchiveObserver("String", document.text(node));
  }

  readBytes(size: number | null): Uint8Array {
    return fromBase64(this.readString(), size);
  }

  /** C++ writes a `char` as signed or unsigned, depending on the processor. */
  override readChar(): number {
    return this.tellArchiveObserver("Char", this.readInt(CHAR) & 0xff);
  }

  override readNull(): boolean {
    if (this.peekParsedKind() !== "null") return false;
    this.wantedKind = Want.Any;
    this.take();
    return this.tellArchiveObserver("Null", true);
  }

  override getPolymorphicName(id: number): string {
    if (!(id in this.seen().polymorphic)) {
      const names = (this.nameDefinitions ??= new Definitions(this.document, "polymorphic"));
      const node = names.find(id);
      if (node !== ABSENT) this.registerPolymorphicName(id, names.name(node));
    }
    return super.getPolymorphicName(id);
  }

  protected override release(): void {
    super.release();
    this.scalarReader =
      this.pointerDefinitions =
      this.nameDefinitions =
      this.enteredNodes =
        undefined as never;
  }

  /** @internal A subclass of a format's archive may have state, or a constructor, of its own. */
  protected reopenUnreadCopy(options: TextInputOptions): this | undefined {
    if (Object.getPrototypeOf(this.constructor) !== TextInputArchive) return undefined;
    // An observer that loads values itself may make a reading succeed that would fail without it.
    if (this.archiveObserver?.field) return undefined;
    const Own = this.constructor as new (input: unknown, options: TextInputOptions) => this;
    return new Own(this.document.unread(), options);
  }

  /** @internal Whichever mention of an object is read first loads it; the others refer to it. */
  override readPointerId(): number {
    const id = super.readPointerId();
    if (id >= FIRST_SIGHT)
      return this.enteredNodes?.[this.cursor.node / Slot.Count] ? id - FIRST_SIGHT : id;
    const { pointer, sharedAs } = this.seen();
    if (id === 0 || id >= FIRST_RESERVED_ID || sharedAs[id] !== undefined || id in pointer)
      return id;
    return this.enterDefinition(id) ? id + FIRST_SIGHT : id;
  }

  /** @internal */
  definesNext(id: number): boolean {
    const child = this.cursor.find(null);
    return child !== ABSENT && this.definitionOf(id) === child + Slot.Count;
  }

  /** @internal */
  startDefinition(id: number): boolean {
    const node = this.definitionOf(id);
    if (node === ABSENT) return false;
    this.startNodeAt(node);
    this.takeDefinition(node);
    return true;
  }

  /**
   * @internal Turns the open `ptr_wrapper` into the one that defines `id`, with `data` to be read next.
   * False if there is none. When that one is met in its own place, it reads as a reference.
   */
  private enterDefinition(id: number): boolean {
    const node = this.definitionOf(id);
    if (node === ABSENT) return false;
    this.leaveCursor();
    this.cursor.enter(node);
    this.takeDefinition(node);
    return true;
  }

  /** @internal */
  protected tellArchiveObserver<T>(method: ScalarMethod, value: T): T {
    this.archiveObserver?.scalar?.(method, value, null);
    return value;
  }

  /** @internal */
  private definitionOf(id: number): number {
    return (this.pointerDefinitions ??= new Definitions(this.document, "pointer")).find(id);
  }

  /** @internal Reads the `id` of the open node, a definition that was reached from elsewhere. */
  private takeDefinition(node: number): void {
    (this.enteredNodes ??= new Uint8Array(this.document.after(0) / Slot.Count))[node / Slot.Count] =
      1;
    this.cursor.take("id", Want.Number);
    this.cursor.isDetour = this.hasDetours = true;
  }

  /** @internal */
  hasVersionTag(): boolean {
    const { cursor, document } = this;
    if (cursor.next < cursor.end && document.hasName(cursor.next, VERSION_TAG)) return true;
    // Sorting keys moves the tag. Most files have none out of place, and so need no search.
    this.hasMovedTags ??= document.hasLaterChild(VERSION_TAG);
    return this.hasMovedTags && !cursor.isSequence && cursor.has(VERSION_TAG);
  }

  /** @internal */
  versionElsewhere(isEarlier: boolean): number | undefined {
    const { cursor, document } = this;
    return versionOfLike(document, cursor, isEarlier ? cursor.node : Infinity);
  }
}
