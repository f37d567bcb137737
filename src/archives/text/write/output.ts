import { ArchiveError, describe, mismatch, misuse } from "../../../core/errors.js";
import type { InlineOption } from "../../../core/format.js";
import type { Sink } from "../../../core/io.js";
import type { OutputOptions } from "../../../core/options.js";
import { OutputArchive, type WrittenText } from "../../../core/output-archive.js";
import { DeferredKeys } from "../deferred-keys.js";
import { TextWriter } from "./text-writer.js";

export interface TextOutputOptions extends OutputOptions, InlineOption {}

/** @internal What is known of an open node. */
export class Level {
  /** Values written into it so far. */
  count = 0;
  unnamedCount = 0;
  /** Its size tag, or -1. */
  size = -1;
  isArray = false;
  /** Set while deferred work is running in it. */
  isDeferring = false;
  deferredKeys: DeferredKeys | undefined = undefined;
  /** In plain JSON, the keys so far of a node that a hook fills. */
  keys: Set<string> | undefined = undefined;
  /** The first names written into it, and those that an absent value has left out. */
  readonly names: string[] = [];
  nameCount = 0;
  leftOut: string[] | undefined = undefined;
}

// More than any declared object has, and few enough that a stream of values takes no memory.
const MAX_NAMES = 4096;

/** Whether a hook chooses the names in a node of this type. The library's own never repeat. */
function isFilledByHook(typeName = "class"): boolean {
  return typeName === "class" || typeName === "cereal::base_class";
}

function bothWays(name: string): ArchiveError {
  return misuse(
    `${describe(name)} is both saved and left out in one node, so the absent value would load as the other; use t.nullable`,
  );
}

export function inlineNeedsNode(): ArchiveError {
  return misuse("inline needs an object or a container at the root, not a single value");
}

/** The text of one level of indentation. */
export function indentUnit(indent: number | string): string {
  if (
    typeof indent === "string"
      ? /^( *|\t*)$/.test(indent)
      : Number.isInteger(indent) && indent >= 0 && indent <= 64
  ) {
    return typeof indent === "string" ? indent : " ".repeat(indent);
  }
  throw mismatch("0 to 64, or a string of spaces or of tabs, as indent", indent, "misuse");
}

export function checkPrecision(precision: number | undefined, max: number): number | undefined {
  if (
    precision === undefined ||
    (Number.isInteger(precision) && precision >= 1 && precision <= max)
  )
    return precision;
  throw mismatch(`1 to ${max} as precision`, precision, "misuse");
}

/** Keeps track of the open nodes for every text format, and of what would not load again. */
export abstract class TextOutputArchive<Self> extends OutputArchive<Self> {
  readonly isText = true;
  /** @internal */
  override writtenText: WrittenText = this;
  /** @internal */
  floatAsReloaded: WrittenText["floatAsReloaded"] = undefined;
  /** @internal */
  wroteArray = false;
  /** @internal */
  protected readonly out: TextWriter;
  /** @internal The open node. */
  protected level = new Level();
  /** @internal How many nodes are open below the root. */
  protected nesting = 0;
  /** @internal One for each open node, kept for reuse. */
  private readonly levels = [this.level];
  /** @internal An inline record or fixed array has no size tag to tell its items from what follows. */
  private isRootAllItems = false;

  /** @internal */
  constructor(sink: Sink, options: TextOutputOptions | undefined, keptBytes: number) {
    super(sink, options);
    this.out = new TextWriter((chunk) => this.emit(chunk), this.options, keptBytes);
    this.awaitsInlineNode = options?.inline ?? false;
  }

  override get position(): number {
    return this.out.position;
  }

  /** Hands the sink all that has been saved so far, instead of when a buffer is full. */
  flush(): void {
    this.guard(undefined, () => this.out.flush());
  }

  /** @internal Deferred values go by order, so one that was left out would shift the others. */
  override get isKeyed(): boolean {
    return super.isKeyed && !this.level.isDeferring;
  }

  override serializeDeferments(): void {
    const { level } = this;
    const { isDeferring, count } = level;
    level.isDeferring = true;
    try {
      super.serializeDeferments();
    } finally {
      level.isDeferring = isDeferring;
    }
    const areItems = this.isRootAllItems || (level.size >= 0 && level.count > level.size);
    if (this.nesting > 0 || !areItems || level.count === count) return;
    const reason =
      "deferred values would load as items of the container at the root; put it in a struct";
    throw this.fail(misuse(reason));
  }

  protected openNode(typeName?: string): void {
    if (this.awaitsInlineNode) {
      if (this.level.count > 0) throw inlineNeedsNode();
      this.awaitsInlineNode = false;
      this.isRootAllItems = typeName === "std::map" || typeName === "std::array";
      this.nextName = null;
      if (this.formatTraits.keysAreUnique) this.level.keys = new Set();
      return;
    }
    this.beginNode(typeName);
    const level = (this.level = this.levels[++this.nesting] ??= new Level());
    level.count = level.unnamedCount = level.nameCount = 0;
    level.leftOut = undefined;
    level.size = -1;
    level.isArray = level.isDeferring = false;
    level.deferredKeys = undefined;
    level.keys =
      this.formatTraits.keysAreUnique && isFilledByHook(typeName) ? new Set() : undefined;
  }

  protected closeNode(): void {
    this.wroteArray = this.level.isArray;
    // An inline node is the root, and deferred values may yet follow in it.
    if (this.nesting === 0) return;
    this.checkSize();
    this.endNode();
    this.level = this.levels[--this.nesting];
  }

  /** Text stores no size: loading counts the node's children. */
  writeSize(size: number): void {
    const { level } = this;
    if (level.count > 0 || level.size >= 0) {
      throw misuse(
        "in text, a size tag must come first in its node, even before a class version; put it between startNode() and finishNode()",
      );
    }
    level.size = size;
    level.isArray = true;
    this.archiveObserver?.sized?.();
  }

  protected override finish(): void {
    if (this.awaitsInlineNode && this.level.count > 0) throw inlineNeedsNode();
    this.checkSize();
    this.endDocument();
    this.out.flush();
  }

  protected override release(): void {
    this.out.release();
  }

  protected override takeName(): string | null {
    const { level, nextName: name } = this;
    this.nextName = null;
    if (name === null || level.isDeferring) return name;
    if (level.leftOut?.includes(name)) throw bothWays(name);
    if (level.nameCount < MAX_NAMES) level.names[level.nameCount++] = name;
    return name;
  }

  /** @internal */
  override dropName(): void {
    const { level } = this;
    const name = this.nextName!;
    const index = level.names.indexOf(name);
    if (index >= 0 && index < level.nameCount) throw bothWays(name);
    if ((level.leftOut ??= []).length < MAX_NAMES) level.leftOut.push(name);
    super.dropName();
  }

  /** @internal The key of the next value, in a format whose keys should not repeat. */
  protected uniqueKeyFor(name: string | null): string {
    const { level } = this;
    const isRoot = this.nesting === 0;
    if (level.isDeferring) {
      const keys = (level.deferredKeys ??= new DeferredKeys(
        level.keys ?? (isRoot ? level.names : []),
      ));
      return name === null
        ? keys.unnamed(level.unnamedCount++)
        : keys.named(name, level.unnamedCount);
    }
    const key = name ?? `value${level.unnamedCount++}`;
    if (level.keys && level.keys.size === level.keys.add(key).size) {
      const reason = `the key ${describe(key)} would occur twice, and JSON.parse keeps only the last; rename one, or leave out plain`;
      throw new ArchiveError("duplicate_key", reason);
    }
    return key;
  }

  /** @internal */
  setIndenting(isOn: boolean): void {
    this.out.isIndenting = isOn;
  }

  /** @internal Writes what precedes a node's contents. The open node is still its parent. */
  protected abstract beginNode(typeName: string | undefined): void;

  /** @internal */
  protected abstract endNode(): void;

  /** @internal */
  protected abstract endDocument(): void;

  /** @internal */
  private checkSize(): void {
    const { size, count } = this.level;
    if (size >= 0 && size !== count) {
      throw misuse(
        `the size tag says ${size}, but its node holds ${count} values, and text is loaded by counting them`,
      );
    }
  }
}
