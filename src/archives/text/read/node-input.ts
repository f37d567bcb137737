import {
  ArchiveError,
  type InputLocation,
  type PathStep,
  mismatch,
  toArchiveError,
} from "../../../core/errors.js";
import { type RootOptions, loadRoot } from "../../../core/format.js";
import { InputArchive } from "../../../core/input-archive.js";
import type { ParsedDocument, ParsedKind, ParsedNode, PlacedChild } from "../../../core/parsed.js";
import type { TypeLike } from "../../../core/type.js";
import { VERSION_TAG } from "../../../core/versions.js";
import { REPEAT_MARK } from "../deferred-keys.js";
import { inlineNeedsNode } from "../write/output.js";
import { Cursor } from "./cursor.js";
import { DeferredOrder, Repeats } from "./deferred.js";
import { type Document, NodeFlag, Kind, Slot } from "./document.js";
import type { TextInput } from "./encoding.js";
import { Want, serves, unexpected } from "./kinds.js";
import { ABSENT } from "./name-index.js";
import type { TextInputOptions } from "./options.js";
import { type Syntax, parse } from "./parse.js";
import { DocumentView, NodeView, PARSED_KINDS } from "./parsed.js";
import { Root, type Reload } from "./root.js";

// Progress is reported about once in this many bytes.
const PROGRESS_STEP = 1 << 16;
const WITH_FIELDS = ["struct", "class", "custom"];

/** Walks the nodes of a parsed document. `TextInputArchive` adds the values in them. */
export abstract class NodeInputArchive<Self> extends InputArchive<Self> {
  readonly isText = true;
  /** @internal */
  declare readonly options: TextInputOptions;
  /** @internal */
  protected document: Document;
  /** @internal */
  protected cursor: Cursor;
  /** @internal What the read under way can use. */
  protected wantedKind = Want.Any;
  /** @internal A definition has been entered from a reference. */
  protected hasDetours = false;
  /** @internal One for each open node, kept for reuse. */
  private cursors: Cursor[];
  /** @internal */
  private level = 0;
  /** @internal The node read last, for errors. */
  private current = 0;
  /** @internal Set where a document's one value is loaded, and the options may be mistaken. */
  private rootReading: Root | undefined = undefined;
  /** @internal */
  private deferredOrder: DeferredOrder | undefined = undefined;
  /** @internal */
  private nextReport: number;
  /** @internal The root is taken to hold one value and what that deferred, and no other fields. */
  private holdsOneValue = false;
  /** @internal Which child an unnamed base takes: its own `valueN`, or as in C++ the next one. */
  private basesGoBy: "key" | "position" = "key";
  /** @internal A base has gone by its key where its position would have given another child. */
  private hasBaseChoice = false;
  /** @internal A load is under way that starts over if it fails, so none within it may. */
  private isInRestartableLoad = false;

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
    this.formatTraits = syntax.traits;
    this.awaitsInlineNode = inline || this.formatTraits.rootMayBeScalar;
    this.nextReport = onProgress ? 0 : -1;
    if (this.document.isUntyped && this.document.tape[0] & NodeFlag.Wide)
      throw this.errorAt(unexpected(this.document, 0, "elements"), 0);
  }

  override load<T>(name: string | null, type: TypeLike<T>): T {
    const admitted = this.admit(name, type);
    if (
      this.depth > 0 ||
      this.cursor.last !== ABSENT ||
      this.hasDeferred ||
      this.isInRestartableLoad
    )
      return this.read(name, admitted, name);
    // An arrow function here would cost every call an allocation.
    return this.runRestartableLoad((this.read<T>).bind(this, name, admitted, name));
  }

  has(name: string | null): boolean {
    this.checkReady();
    const { cursor } = this;
    if (this.level === 1 && name !== null) this.rootReading?.noteOptional(name);
    if (this.awaitsInlineNode || cursor.has(name)) return true;
    if (name === null) return false;
    // An archive need not be closed, so the root cannot wait for its end.
    const error = this.depth === 0 ? cursor.nearMiss(name) : void cursor.noteAbsent(name);
    if (error) throw error;
    return false;
  }

  getNodeName(): string | null {
    this.checkReady();
    const name = this.cursor.nextName();
    return name !== null && this.cursor.isDeferring ? name.split(REPEAT_MARK, 1)[0] : name;
  }

  readSize(): number {
    const { cursor, document } = this;
    if (!document.isUntyped && !cursor.isArray)
      throw unexpected(document, (this.current = cursor.node), "an array");
    cursor.isSequence = true;
    this.archiveObserver?.sized?.();
    const first = cursor.node + Slot.Count;
    // C++ puts the tag of a versioned class among the items, if the class has a size tag.
    const isTagged = !cursor.isArray && first < cursor.end && document.hasName(first, VERSION_TAG);
    if (isTagged && cursor.next === first) cursor.next = document.after(first);
    return cursor.count() - (isTagged ? 1 : 0);
  }

  override defer(work: () => void): Self {
    const self = super.defer(work);
    const isDisplaced =
      this.hasDetours && this.cursors.some((each, level) => level <= this.level && each.isDetour);
    try {
      (this.deferredOrder ??= new DeferredOrder(this.document)).add(this.cursor, isDisplaced);
    } catch (thrown) {
      throw this.blame(thrown, undefined);
    }
    return self;
  }

  /** @internal Deferred values go by order, so one that was left out would shift the others. */
  override get isKeyed(): boolean {
    return super.isKeyed && !this.cursor.isDeferring;
  }

  override serializeDeferments(): void {
    this.checkReady();
    const { cursor, deferredOrder: order } = this;
    if (!order) return;
    const { isDeferring } = cursor;
    const { isRunning } = order;
    cursor.repeats ??= new Repeats(this.document, cursor);
    cursor.isDeferring = cursor.isKeyed = order.isRunning = true;
    try {
      order.startRound();
      super.serializeDeferments();
    } finally {
      order.startRound();
      cursor.isDeferring = isDeferring;
      order.isRunning = isRunning;
    }
  }

  protected openNode(typeName?: string): void {
    const { document } = this;
    if (this.awaitsInlineNode) {
      if (document.kind(0) > Kind.Array) throw unexpected(document, 0, "an object or array");
      this.awaitsInlineNode = false;
      this.nextName = null;
      return;
    }
    if (typeName === "cereal::base_class" && this.nextName === null && this.basesGoBy === "key")
      this.cursor.expectUnnamedBase();
    this.wantedKind = Want.Node;
    const node = this.take();
    if ((document.tape[node] & (Kind.Mask | NodeFlag.Wide)) > Kind.Array) {
      if (document.kind(node) !== Kind.Text || !(serves(document, node) & Want.Node))
        throw unexpected(document, node, document.isUntyped ? "elements" : "an object or array");
    }
    this.cursor = (this.cursors[++this.level] ??= new Cursor(document)).enter(node);
  }

  protected closeNode(): void {
    const { cursor } = this;
    this.current = cursor.node;
    // An inline node is the root, and deferred values may yet follow in it.
    if (this.level === 0) return cursor.checkAbsentNames();
    this.leaveCursor();
    this.cursor = this.cursors[--this.level];
    if (this.nextReport >= 0) this.reportProgress(this.document.offset(cursor.node));
  }

  protected override locate(): InputLocation {
    return this.document.location(this.current);
  }

  protected override finish(): void {
    this.leaveCursor();
    this.options.onProgress?.(this.document.size, this.document.size);
  }

  protected override release(): void {
    this.document =
      this.cursor =
      this.cursors =
      this.rootReading =
      this.deferredOrder =
        undefined as never;
  }

  /** @internal */
  get parsedDocumentView(): ParsedDocument {
    return new DocumentView(this.document);
  }

  /** @internal */
  unreadChildren(): PlacedChild[] | undefined {
    return this.cursor.unknownChildren();
  }

  /** @internal */
  skipIfFails<T>(load: () => T): T {
    const { cursor, level, depth, nextName } = this;
    const seen = this.seen();
    const { openPointers } = seen;
    const node = cursor.find(nextName);
    try {
      return load();
    } catch (error) {
      Object.assign(this, {
        cursor,
        level,
        depth,
        nextName: null,
        failure: undefined,
        isReady: true,
      });
      seen.openPointers = openPointers;
      if (node !== ABSENT && !cursor.isRead(node)) cursor.take(nextName, Want.Any);
      throw error;
    }
  }

  /** @internal */
  override nextRecordKey(): string | null {
    this.checkReady();
    this.cursor.isRecord = true;
    return this.cursor.nextName();
  }

  /** @internal */
  override peekParsedKind(): ParsedKind | undefined {
    const node = this.awaitsInlineNode ? 0 : this.cursor.find(this.nextName);
    return node === ABSENT ? undefined : PARSED_KINDS[this.document.kind(node)];
  }

  /** @internal */
  peekParsed(): ParsedNode | undefined {
    const node = this.awaitsInlineNode ? 0 : this.cursor.find(this.nextName);
    return node === ABSENT ? undefined : new NodeView(this.document, node);
  }

  /** @internal */
  get isAtUnplacedRoot(): boolean {
    return (
      this.rootReading !== undefined && this.depth === 0 && !this.isKeyed && !this.options.inline
    );
  }

  /** @internal */
  override loadRoot<T>(name: string | null, type: TypeLike<T>): T {
    return this.runRestartableLoad(() => {
      const admitted = this.admit(name, type);
      if (this.formatTraits.rootMayBeScalar) return this.load(name, type);
      const { document, cursor } = this;
      const { inline = false } = this.options;
      if (inline || name === null) {
        const hasFields = WITH_FIELDS.includes(admitted.description.kind);
        const trial: Reload = (options) => this.tryOtherRootReading(admitted, options);
        this.rootReading = new Root(document, cursor, inline, hasFields, trial);
      }
      cursor.isKeyed = this.holdsOneValue = !inline;
      const value = this.load(name, type);
      if (this.awaitsInlineNode) throw inlineNeedsNode();
      this.rootReading?.loaded(this.cursors[inline ? 0 : 1]);
      // Deferred values can have bases too. A replay would load them twice, as the caller runs them.
      if (this.hasDeferred && !this.options.replayDeferments) this.serializeDeferments();
      return value;
    });
  }

  /** @internal */
  override expectEnd(): void {
    const { rootReading: root } = this;
    this.rootReading = undefined;
    root?.check();
  }

  /** @internal An error after a doubtful choice of node may be due to that choice. */
  override blame(thrown: unknown, step: PathStep, depth?: unknown): ArchiveError {
    const isFirst = !this.failure && !this.isClosed;
    const error = super.blame(thrown, step, depth);
    if (!isFirst || !this.failure) return error;
    let doubt: string | undefined;
    for (const cursor of this.cursors.slice(0, this.level + 1).reverse())
      doubt ??=
        cursor.doubt() ?? (cursor.isDeferring ? this.deferredOrder?.doubt(cursor) : undefined);
    doubt ??=
      this.level <= 1
        ? this.rootReading?.doubt(error, this.level > 0 || this.wantedKind === Want.Node)
        : undefined;
    return doubt ? error.hint(doubt) : error;
  }

  /** @internal The node that the next name, or else the position, selects. Every read takes one. */
  protected take(): number {
    const name = this.takeName();
    if (this.awaitsInlineNode && this.formatTraits.rootMayBeScalar) {
      this.awaitsInlineNode = false;
      this.archiveObserver?.take?.(0, name);
      return 0;
    }
    const node = this.cursor.take(name, this.wantedKind);
    if (node === ABSENT) throw this.missingChild(name);
    if (name === null && this.cursor.passedForBase !== ABSENT) this.hasBaseChoice = true;
    this.archiveObserver?.take?.(node / Slot.Count, name);
    return (this.current = node);
  }

  /** @internal Starts a node that is no child of the open one. */
  protected startNodeAt(node: number): void {
    const { cursor } = this;
    this.cursor = new Cursor(this.document).enterAround(node);
    try {
      this.startNode();
    } catch (error) {
      this.cursor = cursor;
      throw error;
    }
  }

  /** @internal Checks what is left unread in the open node. */
  protected leaveCursor(): void {
    const { cursor } = this;
    if (cursor.firstDeferred !== ABSENT)
      this.deferredOrder?.checkLeftOver(cursor, this.level === 0 && this.holdsOneValue);
    cursor.leave(this.options.unknownFields === "error");
  }

  /** @internal A new archive of this class on an unread copy of the document, if one can be made. */
  protected abstract reopenUnreadCopy(
    options: TextInputOptions,
  ): NodeInputArchive<Self> | undefined;

  /**
   * @internal Runs the archive's first load. In `base: {…}, value0: {…}`, an unnamed base is `value0`
   * if sorting has moved it, and `base` if it has lost its name. Only a failure of the first shows
   * the second, so the load then starts over.
   */
  private runRestartableLoad<T>(load: () => T): T {
    this.isInRestartableLoad = true;
    try {
      return load();
    } catch (error) {
      const fresh =
        this.hasBaseChoice &&
        !this.isClosed &&
        !this.archiveObserver &&
        this.reopenUnreadCopy(this.options);
      if (!fresh) throw error;
      Object.assign(this, fresh, { parsedTextAccess: this });
      this.basesGoBy = "position";
      this.isInRestartableLoad = true;
      try {
        return load();
      } catch (second) {
        const hint = `with bases read by position, ${(second as Error).message}`;
        throw (this.failure = this.fail(toArchiveError(error).hint(hint)));
      }
    } finally {
      this.isInRestartableLoad = false;
    }
  }

  /** @internal */
  private tryOtherRootReading<T>(type: TypeLike<T>, placing: RootOptions): ReturnType<Reload> {
    const options = { __proto__: this.options, ...placing, onProgress: undefined };
    const other = this.reopenUnreadCopy(options);
    if (!other) return "unknown";
    try {
      loadRoot(other, type, placing);
      const { document } = other;
      other.close();
      return document;
    } catch {
      return "fails";
    }
  }

  /** @internal */
  private missingChild(name: string | null): ArchiveError {
    const { cursor } = this;
    const reason = name !== null && this.rootReading?.misplaced(name, cursor);
    if (!reason) return cursor.missing(name);
    return new ArchiveError("missing_field", reason, this.document.location(cursor.node));
  }

  /** @internal */
  private reportProgress(offset: number): void {
    if (offset < this.nextReport) return;
    this.nextReport = offset + PROGRESS_STEP;
    this.options.onProgress?.(offset, this.document.size);
  }
}
