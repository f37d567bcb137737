// A document does not say whether it was saved with `inline`, with `name` or with neither. It is read
// as the options say, and refused if what that leaves unread would have served as well.

import { ArchiveError, describe } from "../../../core/errors.js";
import { Children, childrenOf } from "./children.js";
import type { Cursor } from "./cursor.js";
import { type Document, Flag, Kind, Slot } from "./document.js";
import { Want, serves } from "./kinds.js";
import { ABSENT, looseName } from "./name-index.js";

const FIRST = Slot.Count;

/** How the one value of a document was read. */
export class Root {
  /** The child that was taken for it; with `inline`, the last field that was. */
  private value = ABSENT;
  private isLoaded = false;
  private isRecord = false;
  private absentNames: readonly string[] = [];

  constructor(
    private readonly document: Document,
    private readonly top: Cursor,
    private readonly isInline: boolean,
  ) {}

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
    const holder = cursor === top ? this.holderOf([name]) : ABSENT;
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

  /** With `inline`, every field took its default, and they are one level down. */
  private enclosed(): string | undefined {
    if (this.value !== ABSENT || this.absentNames.length === 0) return undefined;
    let holder = this.top.firstUnread("value0");
    if (holder === ABSENT || this.top.last !== ABSENT) holder = this.holderOf(this.absentNames);
    if (holder === ABSENT) return undefined;
    return `the fields are either left out, or inside ${this.nameOf(holder)}; to read those, ${this.withoutInline(holder)}`;
  }

  /** A named child was taken for the value, and its neighbours could be the value's fields. */
  private besideFields(): string | undefined {
    const { document, top, value } = this;
    if (top.isArray || document.hasName(value, "value0") || !this.hasFieldBeside())
      return undefined;
    const name = this.nameOf(value);
    return `the value is either the whole root or only ${name}; load with inline: true, or with name: ${name}`;
  }

  private hasFieldBeside(): boolean {
    const { document, top, value } = this;
    const isBeside = (name: string): boolean => top.firstUnread(name) !== ABSENT;
    if (this.absentNames.some((name) => isBeside(name) || document.hasName(value, name)))
      return true;
    const [neighbour] = top.unread();
    if (neighbour === undefined) return false;
    // As an item of the root, the value would be an object, and so would its own items.
    const isItem = (node: number): boolean =>
      (serves(document, node) & (Want.Node | Want.Null)) !== 0;
    for (const child of childrenOf(document, value)) {
      if (this.isRecord) {
        if (!isItem(child)) return false;
      } else if (document.tape[child] & Flag.ReadByName && isBeside(document.name(child)))
        return true;
    }
    return this.isRecord && isItem(neighbour);
  }

  /** `value0` was taken for the value, and the first child, which C++ would take, is like it. */
  private besideValue(): string | undefined {
    const { top, value } = this;
    if (top.isRead(FIRST) || !this.isLike(FIRST, value)) return undefined;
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

  private holderOf(names: readonly string[]): number {
    const holder = this.onlyNode();
    if (holder === ABSENT || this.document.kind(holder) !== Kind.Object) return ABSENT;
    const keys = new Children(this.document).enter(holder);
    return names.some((name) => keys.first(name) !== ABSENT) ? holder : ABSENT;
  }

  private withoutInline(holder: number): string {
    const isUnnamed = this.document.hasName(holder, "value0");
    return `load without inline${isUnnamed ? "" : `, with name: ${this.nameOf(holder)}`}`;
  }

  private nameOf(node: number): string {
    return describe(this.document.name(node));
  }
}
