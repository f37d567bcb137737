// A document does not say whether it was saved with `inline`, with `name` or with neither. An option
// that is passed is believed. With none, it is refused if another reading loads, as another value.

import { ArchiveError, describe } from "../../../core/errors.js";
import type { RootOptions } from "../../../core/format.js";
import { Children, childrenOf, contentRead } from "./children.js";
import type { Cursor } from "./cursor.js";
import { type Document, NodeFlag, Kind, Slot } from "./document.js";
import { Want, serves } from "./kinds.js";
import { ABSENT, looseName } from "./name-index.js";

const FIRST = Slot.Count;

/** Loads the document again with these options. Gives its copy, marked as read, if that succeeds. */
export type Reload = (options: RootOptions) => Document | "fails" | "unknown";

/** What was read for the value at `node`: that, and the deferred values beside it. */
function valueRead(document: Document, node: number): string {
  const beside = node === 0 ? [] : [...childrenOf(document, 0)];
  const deferred = beside.filter((child) => child !== node && document.tape[child] & NodeFlag.Read);
  return [node, ...deferred].map((each) => contentRead(document, each)).join();
}

/** How the one value of a document was read. */
export class Root {
  /** The child that was taken for it; with `inline`, the last field that was. */
  private value = ABSENT;
  private isLoaded = false;
  private isRecord = false;
  private absentNames: readonly string[] = [];
  /** The fields that the type asked about before it loaded them, so that it may do without them. */
  private optionalNames: Set<string> | undefined = undefined;

  constructor(
    private readonly document: Document,
    private readonly top: Cursor,
    private readonly isInline: boolean,
    /** The type is a struct or has hooks, so the keys that it loads are its fields. */
    private readonly hasFields: boolean,
    private readonly trial: Reload,
  ) {}

  noteOptional(name: string): void {
    if (!this.isInline && !this.isLoaded) (this.optionalNames ??= new Set()).add(name);
  }

  /** `fields` is the cursor that its type read from, if that opened a node. */
  loaded(fields: Cursor | undefined): void {
    this.isLoaded = true;
    this.value = this.top.last;
    this.isRecord = fields?.isRecord ?? false;
    this.absentNames = fields?.absentNames?.slice() ?? [];
  }

  /** Call it after the deferred work, which reads the rest of what we wrote. */
  check(): void {
    if (this.value === ABSENT && !this.isInline) return;
    const reason = this.isInline ? this.enclosed() : (this.besideFields() ?? this.besideValue());
    if (reason) throw new ArchiveError("malformed", reason, this.document.location(0));
  }

  /** Where a name is, if `cursor` lacks it only because of a mistake about `inline`. */
  misplaced(name: string, cursor: Cursor): string | undefined {
    const { top } = this;
    if (this.isLoaded || top.isArray) return undefined;
    if (!this.isInline) {
      if (cursor.node !== top.last || top.first(name) === ABSENT) return undefined;
      return `${describe(name)} is at the root, not inside ${this.nameOf(top.last)}; load with inline: true, or give the value's name`;
    }
    const holder = cursor === top ? this.holderOf(name) : ABSENT;
    if (holder === ABSENT) return undefined;
    return `${describe(name)} is inside ${this.nameOf(holder)}, not at the root; ${this.withoutInline(holder)}`;
  }

  /** The other reading, for an error in the value. `isNode`: its type is one that could be inline. */
  doubt(error: ArchiveError, isNode: boolean): string | undefined {
    const { document, top } = this;
    if (top.isArray || error.code === "misuse" || error.code === "hook") return undefined;
    if (this.isInline) {
      const holder = error.code === "version" && top.last === ABSENT ? this.onlyNode() : ABSENT;
      return holder === ABSENT
        ? undefined
        : `if the value is ${this.nameOf(holder)}, ${this.withoutInline(holder)}`;
    }
    const value = this.isLoaded ? this.value : top.last;
    if (value === ABSENT) return undefined;
    if (value !== FIRST && !top.isRead(FIRST) && serves(document, FIRST) & serves(document, value))
      return `${this.nameOf(value)} was taken for the value; if that is ${this.nameOf(FIRST)}, give its name`;
    const isAlone = document.after(FIRST) === top.end && serves(document, value) & Want.Node;
    const isAboutValue =
      isNode && !this.isLoaded && error.path === "" && error.code !== "missing_field";
    if (!isAboutValue || isAlone || document.hasName(value, "value0")) return undefined;
    return `${this.nameOf(value)} was taken for the value; if it is a field, load with inline: true`;
  }

  /** With `inline`, every field took its default, and the document is as one saved without it. */
  private enclosed(): string | undefined {
    const { top } = this;
    if (top.last !== ABSENT || this.absentNames.length === 0) return undefined;
    if (top.first("value0") === ABSENT) return undefined;
    return `the fields are either left out, or inside "value0"; to read those, load without inline`;
  }

  /** A named child was taken for the value, and its neighbours could be the value's fields. */
  private besideFields(): string | undefined {
    const { document, top, value } = this;
    if (top.isArray || document.hasName(value, "value0") || !this.hasFieldBeside())
      return undefined;
    if (!this.isOtherValue(0, { inline: true })) return undefined;
    const name = this.nameOf(value);
    return `the value is either the whole root or only ${name}; load with inline: true, or with name: ${name}`;
  }

  /** Whether `node`, which these options select, loads too, and as something else. */
  private isOtherValue(node: number, options: RootOptions): boolean {
    // A trial runs the hooks again, so it comes last.
    if (this.lacksField(node)) return false;
    const copy = this.trial(options);
    if (typeof copy === "string") return copy === "unknown";
    return valueRead(copy, node) !== valueRead(this.document, this.value);
  }

  private lacksField(node: number): boolean {
    const { document } = this;
    if (!this.hasFields) return false;
    const keys = new Children(document).enter(node);
    for (const child of childrenOf(document, this.value)) {
      if (!(document.tape[child] & NodeFlag.ReadByName)) continue;
      const name = document.name(child);
      if (!this.optionalNames?.has(name) && keys.first(name) === ABSENT) return true;
    }
    return false;
  }

  private hasFieldBeside(): boolean {
    const { document, top, value } = this;
    const isBeside = (name: string): boolean => top.firstUnread(name) !== ABSENT;
    if (this.absentNames.some((name) => isBeside(name) || document.hasName(value, name)))
      return true;
    const [neighbour] = top.unread();
    if (neighbour === undefined) return false;
    // If the root is the record, the value is one of its items. The value is an object, so all
    // items would be, and its own children too.
    const isItem = (node: number): boolean =>
      (serves(document, node) & (Want.Node | Want.Null)) !== 0;
    for (const child of childrenOf(document, value)) {
      if (this.isRecord) {
        if (!isItem(child)) return false;
      } else if (document.tape[child] & NodeFlag.ReadByName && isBeside(document.name(child)))
        return true;
    }
    return this.isRecord && isItem(neighbour);
  }

  /** `value0` was taken for the value, and the first child, which C++ would take, is like it. */
  private besideValue(): string | undefined {
    const { top, value } = this;
    if (top.isRead(FIRST) || !this.isLike(FIRST, value)) return undefined;
    if (!this.isOtherValue(FIRST, { name: this.document.name(FIRST) })) return undefined;
    return `the value is either ${this.nameOf(FIRST)}, which comes first, or ${this.nameOf(value)}; give its name, or if they are fields, load with inline: true`;
  }

  private isLike(other: number, value: number): boolean {
    const { document } = this;
    if (document.kind(other) !== Kind.Object || document.kind(value) !== Kind.Object) {
      const areNodes = document.kind(other) <= Kind.Array && document.kind(value) <= Kind.Array;
      if (areNodes) return document.kind(other) === document.kind(value);
      return (serves(document, other) & serves(document, value)) !== 0;
    }
    const keys = new Children(document).enter(other);
    for (const child of childrenOf(document, value))
      if (keys.first(looseName(document, child)) !== ABSENT) return true;
    return this.isRecord || this.absentNames.some((name) => keys.first(name) !== ABSENT);
  }

  /** The child that a value would be if it had not been saved with `inline`. */
  private onlyNode(): number {
    const { document } = this;
    let found = ABSENT;
    for (const child of this.top.unread()) {
      if (document.kind(child) !== Kind.Object || document.unnamedIndex(child) >= 0) continue;
      if (found !== ABSENT) return this.top.firstUnread("value0");
      found = child;
    }
    return found === ABSENT ? this.top.firstUnread("value0") : found;
  }

  private holderOf(name: string): number {
    const holder = this.onlyNode();
    if (holder === ABSENT || this.document.kind(holder) !== Kind.Object) return ABSENT;
    const keys = new Children(this.document).enter(holder);
    return keys.first(name) !== ABSENT ? holder : ABSENT;
  }

  private withoutInline(holder: number): string {
    const isUnnamed = this.document.hasName(holder, "value0");
    return `load without inline${isUnnamed ? "" : `, with name: ${this.nameOf(holder)}`}`;
  }

  private nameOf(node: number): string {
    return describe(this.document.name(node));
  }
}
