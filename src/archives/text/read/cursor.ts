// Look-up by name and by position, for every text format.

import { ArchiveError, describe } from "../../../core/errors.js";
import { VERSION_TAG } from "../../../core/versions.js";
import { type Document, Flag, Kind, Slot } from "./document.js";
import { ABSENT, NameIndex, fold } from "./name-index.js";

// A node with more children than this gets an index the first time a name is out of order.
const LONGEST_SCAN = 16;

/** A position among the children of an open node. */
export class Cursor {
  node = 0;
  /** The child that comes next, or `end`. */
  next = 0;
  end = 0;
  /** Its size has been read, so its children are taken in order whatever they are called. */
  isSequence = false;
  /** The names that were asked for and are not there. */
  absentNames: string[] | undefined = undefined;
  /** No child has been passed over, so none is unread once `next` reaches `end`. */
  private isInOrder = true;
  private isArray = false;
  private last = ABSENT;
  /** The first child that was read by position although it is no `valueN`. */
  private standIn = ABSENT;
  private unnamedCount = 0;
  private index: NameIndex | undefined = undefined;

  constructor(private readonly document: Document) {}

  enter(node: number): this {
    this.node = node;
    this.next = node + Slot.Count;
    this.end = this.document.after(node);
    this.isArray = this.document.kind(node) === Kind.Array;
    this.isSequence = false;
    this.isInOrder = true;
    this.last = this.standIn = ABSENT;
    this.unnamedCount = 0;
    this.index = this.absentNames = undefined;
    return this;
  }

  /** The child with this name: the next one if it matches, else the first. `null`: the next one. */
  find(name: string | null): number {
    const { next } = this;
    if (name === null) return this.isSequence || this.isArray ? this.peek() : this.findUnnamed();
    if (this.isArray) return this.isSequence ? this.peek() : ABSENT;
    return next < this.end && this.document.hasName(next, name) ? next : this.search(name);
  }

  /** Finds a child, marks it as read, and carries on from it. */
  take(name: string | null): number {
    const { document, next } = this;
    const isNext =
      next < this.end &&
      (name === null ? this.isSequence : !this.isArray && document.hasName(next, name));
    const child = isNext ? next : this.takeOther(name);
    document.tape[child] |= name === null ? Flag.ReadByPosition : Flag.ReadByName;
    this.last = child;
    this.next = document.after(child);
    return child;
  }

  peek(): number {
    return this.next < this.end ? this.next : ABSENT;
  }

  nextName(): string | null {
    return this.next < this.end && !this.isArray ? this.document.name(this.next) : null;
  }

  count(): number {
    let count = 0;
    for (let child = this.node + Slot.Count; child < this.end; child = this.document.after(child))
      count++;
    return count;
  }

  missing(name: string | null): ArchiveError {
    if (this.isArray && !this.isSequence && name !== null) return this.unexpectedArray();
    const error = new ArchiveError(
      "missing_field",
      name === null
        ? "expected another value, found the end of the node"
        : `${describe(name)} is missing`,
      this.document.location(this.node),
    );
    return (name !== null && this.nearMiss(name)) || error;
  }

  /**
   * Remembers a name that was asked for and is absent. A key that nearly matches it may yet be read
   * as a field of its own, so it is judged when the node ends.
   */
  noteAbsent(name: string): void {
    (this.absentNames ??= []).push(name);
  }

  /** An error if an unread key differs from `name` only by case or spaces. */
  nearMiss(name: string): ArchiveError | undefined {
    const { document } = this;
    if (this.isArray) return undefined;
    let folded: string | undefined;
    const child = this.scan(
      name,
      (each) =>
        !(document.tape[each] & Flag.Read) && fold(document.name(each)) === (folded ??= fold(name)),
    );
    if (child === ABSENT) return undefined;
    const reason = `expected the key ${describe(name)}, found ${describe(document.name(child))}, which differs only by case or spaces`;
    return new ArchiveError("unknown_field", reason, document.location(child));
  }

  /** Throws if a name that was absent has a near miss among the keys still unread. */
  checkAbsentNames(): void {
    for (const name of this.absentNames ?? []) {
      const error = this.nearMiss(name);
      if (error) throw error;
    }
  }

  /** Checks what was left unread. */
  leave(refusesUnknown: boolean): void {
    if (this.isInOrder && this.next === this.end) return;
    const { document } = this;
    this.checkAbsentNames();
    if (this.isArray && !this.isSequence) throw this.unexpectedArray();
    if (this.standIn !== ABSENT) this.checkDisplaced(this.standIn);
    if (!refusesUnknown) return;
    for (const child of this.unread()) {
      const name = document.name(child);
      if (name === VERSION_TAG) continue;
      const isDuplicate = !this.isSequence && this.isNameRead(name);
      const reason = this.isSequence
        ? "nothing reads this item"
        : `the key ${describe(name)} ${isDuplicate ? "occurs twice" : "is unknown"}`;
      throw new ArchiveError(
        isDuplicate ? "duplicate_key" : "unknown_field",
        reason,
        document.location(child),
      );
    }
  }

  private takeOther(name: string | null): number {
    const { document } = this;
    const child = this.find(name);
    if (child === ABSENT) throw this.missing(name);
    if (child !== this.next) this.jump(child, name);
    if (name === null && !this.isSequence) {
      const index = document.unnamedIndex(child);
      if (index >= 0) this.unnamedCount = index + 1;
      else if (this.standIn === ABSENT && !this.isArray) this.standIn = child;
    }
    return child;
  }

  private *children(): Generator<number> {
    for (let child = this.node + Slot.Count; child < this.end; child = this.document.after(child))
      yield child;
  }

  private *unread(): Generator<number> {
    for (const child of this.children()) if (!(this.document.tape[child] & Flag.Read)) yield child;
  }

  private isNameRead(name: string): boolean {
    const { document } = this;
    for (const child of this.children()) {
      if (document.tape[child] & Flag.Read && document.hasName(child, name)) return true;
    }
    return false;
  }

  private unexpectedArray(): ArchiveError {
    const reason =
      this.last === ABSENT
        ? "expected an object, found an array"
        : "the array has more items than expected";
    return new ArchiveError("wrong_type", reason, this.document.location(this.node));
  }

  private search(name: string): number {
    return this.scan(name, (child) => this.document.hasName(child, name));
  }

  /** The first child that passes `test`, which only those named nearly `name` may do. */
  private scan(name: string, test: (child: number) => boolean): number {
    if (!this.index) {
      let child = this.node + Slot.Count;
      for (let count = 0; child < this.end && count < LONGEST_SCAN; count++) {
        if (test(child)) return child;
        child = this.document.after(child);
      }
      if (child === this.end) return ABSENT;
      this.index = new NameIndex(this.document, this.node, this.count());
    }
    return this.index.find(name, test);
  }

  /**
   * C++ takes the next child, whatever it is called. So do we, unless the `valueN` keys are out of
   * order, as after sorting, which puts `value10` before `value2`.
   */
  private findUnnamed(): number {
    const { document, last } = this;
    if (last !== ABSENT && document.tape[last] & Flag.ReadByName) {
      const index = document.unnamedIndex(last);
      if (index >= 0) this.unnamedCount = index + 1;
    }
    const next = this.peek();
    const index = next === ABSENT ? -1 : document.unnamedIndex(next);
    if (index === this.unnamedCount) return next;
    const isRead = next !== ABSENT && (document.tape[next] & Flag.Read) !== 0;
    if (next !== ABSENT && index < 0 && !isRead) return next;
    if (next === ABSENT && this.isInOrder) return ABSENT;
    const expected = this.search(`value${this.unnamedCount}`);
    if (expected !== ABSENT && !(document.tape[expected] & Flag.Read)) return expected;
    return isRead && this.unnamedCount > 0 ? ABSENT : next;
  }

  private jump(child: number, name: string | null): void {
    const { document } = this;
    this.isInOrder = false;
    if (name === null || !(document.tape[child] & Flag.ReadByPosition)) return;
    if (document.unnamedIndex(child) < 0) this.checkDisplaced(child);
  }

  /** A named child was read by position; if a `valueN` is left over, it was moved or added there. */
  private checkDisplaced(child: number): void {
    const { document } = this;
    const skipped = this.search(`value${this.unnamedCount}`);
    if (skipped === ABSENT || document.tape[skipped] & Flag.Read) return;
    const reason = `${describe(document.name(child))} was read in the place of an unnamed value, and value${this.unnamedCount} was not; move it after the unnamed values`;
    throw new ArchiveError("malformed", reason, document.location(child));
  }
}
