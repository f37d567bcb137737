// Which child a load takes, in every text format. The rules are in docs/wire-format.md, "Reading text".

import { ArchiveError, describe } from "../../../core/errors.js";
import type { PlacedChild } from "../../../core/parsed.js";
import { VERSION_TAG } from "../../../core/versions.js";
import { Children } from "./children.js";
import { Repeats } from "./deferred.js";
import { NodeFlag, Kind, Slot } from "./document.js";
import { Want, serves } from "./kinds.js";
import { ABSENT } from "./name-index.js";
import { NodeView } from "./parsed.js";
import { Twins } from "./twins.js";

/** A position among the children of an open node. */
export class Cursor extends Children {
  /** The child that comes next, or `end`. */
  next = 0;
  /** The child that was read last. */
  last = ABSENT;
  isArray = false;
  /** Its size has been read, so its children are taken in order whatever they are called. */
  isSequence = false;
  /** All its keys are data. */
  isRecord = false;
  /** An unnamed load takes its `valueN` even if a named child comes next. */
  isKeyed = false;
  /** An unnamed base has set `isKeyed`. */
  private hasBase = false;
  /** The named child that was passed over for that reason, although C++ would have taken it. */
  passedForBase = ABSENT;
  /** Deferred work is running in it. */
  isDeferring = false;
  /** The first child that deferred work took. */
  firstDeferred = ABSENT;
  /** It is a pointer's definition, entered from a reference. */
  isDetour = false;
  /** The names that were asked for and are not there. */
  absentNames: string[] | undefined = undefined;
  /** The N of the `valueN` that the next unnamed load is due. */
  unnamedCount = 0;
  /** Set once deferred work has run in it, or a name has run out. */
  repeats: Repeats | undefined = undefined;
  /** No child has been passed over, so none is unread once `next` reaches `end`. */
  private isInOrder = true;
  /** A child was read a second time, so those after it may be too. */
  private isRewound = false;
  /**
   * The first child that an unnamed load took by position, although it was due another key. `rival`
   * is the child with that key.
   */
  private standIn = ABSENT;
  private rival = ABSENT;
  /** Some child that an unnamed load took is no `valueN`. */
  private hasNamedStandIn = false;
  /** The first child to be read twice served both a named load and an unnamed one. */
  private isShared = false;
  /** How much of `unnamedCount` is due to keys that were found to be read already. */
  private passed = 0;
  /** The highest N of a `valueN` that an unnamed load has taken. */
  private highestUnnamed = -1;
  /** Set once a child is taken out of order. */
  private twins: Twins | undefined = undefined;

  override enter(node: number): this {
    super.enter(node);
    this.next = node + Slot.Count;
    this.isArray = this.document.kind(node) === Kind.Array;
    this.isSequence = this.isRecord = this.isKeyed = this.hasBase = this.isDeferring = false;
    this.isDetour = this.isRewound = this.isShared = this.hasNamedStandIn = false;
    this.isInOrder = true;
    this.last = this.standIn = this.firstDeferred = this.passedForBase = ABSENT;
    this.unnamedCount = this.passed = 0;
    this.highestUnnamed = -1;
    this.absentNames = this.repeats = this.twins = undefined;
    return this;
  }

  /** Becomes a sequence of this one node. */
  enterAround(node: number): this {
    this.enter(node).next = node;
    this.isSequence = true;
    return this;
  }

  /** A base that was saved without a name is a `valueN`, wherever sorting has put that. */
  expectUnnamedBase(): void {
    this.isKeyed = this.hasBase = true;
  }

  peek(): number {
    return this.next < this.end ? this.next : ABSENT;
  }

  nextName(): string | null {
    return this.next < this.end && !this.isArray ? this.document.name(this.next) : null;
  }

  /** The child that a load of this name, or of none, would take. */
  find(name: string | null, want: Want = Want.Any): number {
    if (name === null)
      return this.isSequence || this.isArray ? this.peek() : this.findUnnamed(want);
    if (this.isArray) return this.isSequence ? this.peek() : ABSENT;
    return this.isNext(name) ? this.next : this.findNamed(name);
  }

  has(name: string | null): boolean {
    const child = this.find(name);
    // A loop that began at a named `valueN` ends with the node, and does not go back for the rest.
    return child !== ABSENT && (name !== null || child >= this.next || this.resumesAt() < 0);
  }

  /** Finds a child, marks it as read, and carries on from it. */
  take(name: string | null, want: Want): number {
    const { document, next } = this;
    const isNext =
      name === null ? this.isSequence && next < this.end : !this.isArray && this.isNext(name);
    const child = isNext ? next : this.takeOther(name, want);
    if (child === ABSENT) return ABSENT;
    if (!this.isInOrder || this.unnamedCount <= this.highestUnnamed) this.checkTwins(name, child);
    if (!isNext && this.isRead(child)) this.readAgain(child, name !== null);
    document.tape[child] |= name === null ? NodeFlag.ReadByPosition : NodeFlag.ReadByName;
    this.last = child;
    this.next = document.after(child);
    return child;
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

  override nearMiss(name: string): ArchiveError | undefined {
    return this.isArray ? undefined : super.nearMiss(name);
  }

  /**
   * Remembers a name that was asked for and is absent. A key that nearly matches it may yet be read
   * as a field of its own, so it is judged when the node ends.
   */
  noteAbsent(name: string): void {
    (this.absentNames ??= []).push(name);
  }

  /** Throws if a name that was absent has a near miss among the keys still unread. */
  checkAbsentNames(): void {
    for (const name of this.absentNames ?? []) {
      const error = this.nearMiss(name);
      if (error) throw error;
    }
  }

  /** Both readings, if an unnamed load may have taken the wrong child. */
  doubt(): string | undefined {
    if (this.standIn !== ABSENT) return this.bothReadings(this.rival);
    if (this.passedForBase === ABSENT) return this.twins?.doubt();
    return `${describe(this.document.name(this.passedForBase))} was passed over for a valueN; if it is a base or an unnamed value, load it by name`;
  }

  /** The children that nothing has read, but for those that repeat a key or mean something to us. */
  unknownChildren(): PlacedChild[] | undefined {
    if ((this.isInOrder && this.next === this.end) || this.isArray) return undefined;
    const { document } = this;
    let found: PlacedChild[] | undefined;
    let position = 0;
    for (
      let child = this.node + Slot.Count;
      child < this.end;
      child = document.after(child), position++
    ) {
      const name = this.isRead(child) ? undefined : document.nameIfValid(child);
      if (name === undefined || name === VERSION_TAG || this.isNameRead(name)) continue;
      (found ??= []).push({ name, node: new NodeView(document, child), position });
    }
    return found;
  }

  /** Checks what was left unread. */
  leave(refusesUnknown: boolean): void {
    if (this.isInOrder && this.next === this.end) return;
    this.checkAbsentNames();
    if (this.isArray && !this.isSequence) throw this.unexpectedArray();
    if (this.standIn !== ABSENT)
      this.checkStandIn(this.isShared || (this.rival > this.standIn && !this.countsUp()));
    if (refusesUnknown) this.refuseUnread();
  }

  private isNext(name: string): boolean {
    const { next } = this;
    return (
      next < this.end &&
      this.document.hasName(next, name) &&
      !this.isRead(next) &&
      !this.isDeferring
    );
  }

  private findNamed(name: string): number {
    const { next, isDeferring } = this;
    const isAtName = next < this.end && this.document.hasName(next, name);
    if (!isAtName && next < this.end && this.repeats?.isDue(next, name)) return next;
    const first = isAtName ? next : this.first(name);
    if (first === ABSENT) return ABSENT;
    const unread = this.isRead(first) ? this.firstUnread(name) : first;
    if (unread !== ABSENT && !isDeferring) return unread;
    const repeats = (this.repeats ??= new Repeats(this.document, this));
    const isPassed = isDeferring && unread !== ABSENT && unread < repeats.start;
    const child = repeats.find(name, isPassed ? repeats.behindFields(name, unread) : unread);
    return child !== ABSENT || (isDeferring && repeats.wasTaken(name)) ? child : first;
  }

  private findUnnamed(want: Want): number {
    const { document } = this;
    const next = this.peek();
    if (next === ABSENT && this.isInOrder) return ABSENT;
    const isFree = next !== ABSENT && (this.isRewound || !this.isRead(next));
    const index = isFree ? document.unnamedIndex(next) : -1;
    if (index === this.unnamedCount && !this.repeats?.hasNumbers) return next;
    if (next !== ABSENT && !this.isInOrder && this.carriesOn(want)) return next;
    const resumed = this.resumesAt();
    if (resumed >= 0 && index === resumed) return next;
    let own = resumed < 0 ? ABSENT : this.firstUnread(`value${resumed}`);
    if (own === ABSENT) own = this.ownKey();
    if (own === ABSENT) return isFree || (this.unnamedCount === 0 && resumed < 0) ? next : ABSENT;
    if (!isFree || index >= 0 || this.isRead(next) || !(serves(document, next) & want)) return own;
    return this.isKeyed && serves(document, own) & want ? own : next;
  }

  /** Whether an unnamed load goes on from where a named one has led, as in C++. */
  private carriesOn(want: Want): boolean {
    const { document, next } = this;
    if (this.isKeyed || !(serves(document, next) & want) || !this.countsUp()) return false;
    const due = this.dueIndex();
    if (document.unnamedIndex(next) === due) return true;
    return (due === 0 || !this.isRead(next)) && this.firstUnread(`value${due}`) === ABSENT;
  }

  /** The N that follows the last `valueN` to be read. */
  private dueIndex(): number {
    const { document, last } = this;
    const index = last === ABSENT ? -1 : document.unnamedIndex(last);
    return index >= 0 ? index + 1 : this.unnamedCount - this.passed;
  }

  /** The child that the next unnamed value was saved as, if it was saved without a name. */
  private ownKey(): number {
    for (; ; this.unnamedCount++, this.passed++) {
      const name = `value${this.unnamedCount}`;
      const numbered = this.repeats?.findUnnamed(name) ?? ABSENT;
      if (numbered !== ABSENT) return numbered;
      const { next } = this;
      if (next < this.end && !this.isRead(next) && this.document.hasName(next, name)) return next;
      const child = this.firstUnread(name);
      if (child !== ABSENT || this.first(name) === ABSENT) return child;
    }
  }

  /** After `valueN` was asked for by name, C++ carries on with N + 1. Otherwise -1. */
  private resumesAt(): number {
    const { document, last } = this;
    if (last === ABSENT || this.isKeyed || !(document.tape[last] & NodeFlag.ReadByName)) return -1;
    const index = document.unnamedIndex(last);
    return index >= (this.isRewound ? 0 : this.unnamedCount) ? index + 1 : -1;
  }

  private takeOther(name: string | null, want: Want): number {
    const child = this.find(name, want);
    if (child === ABSENT) return ABSENT;
    if (child !== this.next) this.isInOrder = false;
    if (name === null && this.hasBase && this.passesNamed(child)) this.passedForBase = this.next;
    if (this.isDeferring && this.firstDeferred === ABSENT) this.firstDeferred = child;
    if (name !== null) this.repeats?.note(name, child, this.isDeferring);
    else if (!this.isArray) this.countUnnamed(child);
    return child;
  }

  /** Whether taking `child` passes over an unread one that was saved with a name. */
  private passesNamed(child: number): boolean {
    const { next } = this;
    if (child === next || next === this.end || this.isDeferring) return false;
    return !this.isRead(next) && this.document.unnamedIndex(next) < 0;
  }

  private checkTwins(name: string | null, child: number): void {
    const goesBack = name === null && this.document.unnamedIndex(child) < this.highestUnnamed;
    const field = name !== null && this.repeats?.wasTaken(name) ? null : name;
    (this.twins ??= new Twins(this.document, this)).check(field, child, goesBack);
  }

  private countUnnamed(child: number): void {
    const index = this.document.unnamedIndex(child);
    if (index > this.highestUnnamed) this.highestUnnamed = index;
    if (index !== this.unnamedCount) {
      const resumed = this.resumesAt();
      const due = this.dueIndex();
      const own = this.ownKey();
      // Had this hook saved the node, a key that it has read by name would be there twice.
      const isRival = index < 0 || this.passed === 0 || !this.countsUp();
      if (own !== child && own !== ABSENT && this.standIn === ABSENT && isRival) {
        this.standIn = child;
        this.rival = own;
      }
      if (own === child && index < 0) this.unnamedCount++;
      else if (resumed >= 0) this.unnamedCount = resumed;
      this.passed = this.unnamedCount - due;
      this.hasNamedStandIn ||= index < 0;
    }
    if (index >= 0) [this.unnamedCount, this.passed] = [index + 1, 0];
    // Position has proved to be no guide in this node.
    if (child !== this.next && this.resumesAt() < 0) this.isKeyed = true;
  }

  private readAgain(child: number, isByName: boolean): void {
    const { tape } = this.document;
    if (
      this.standIn !== ABSENT &&
      tape[child] & (isByName ? NodeFlag.ReadByPosition : NodeFlag.ReadByName)
    ) {
      this.isShared ||= !this.isRewound;
      // An archive need not be closed, so the root cannot wait for its end.
      if (!this.countsUp() || (this.node === 0 && this.isShared)) this.checkStandIn(true);
      else if (this.document.unnamedIndex(child) < 0 && isByName) this.checkStandIn(false);
    }
    this.isRewound = true;
    const end = this.document.after(child);
    for (let node = child + Slot.Count; node < end; node += Slot.Count)
      tape[node] &= ~NodeFlag.Read;
  }

  /**
   * An unnamed load took `standIn` by position. If the `valueN` that it could have meant is still
   * unread, the text has two readings, and is refused.
   */
  private checkStandIn(needsRival: boolean): void {
    let rival = needsRival ? this.firstUnread(this.document.name(this.rival)) : ABSENT;
    // Keys that count up may be read from any `valueN` on, and left at any other.
    if (rival === ABSENT && (this.hasNamedStandIn || !this.countsUp())) {
      const due = this.unnamedCount - (this.countsUp() ? this.passed : 0);
      rival = this.firstUnread(`value${due}`);
    }
    if (rival === ABSENT) return;
    throw new ArchiveError(
      "malformed",
      this.bothReadings(rival),
      this.document.location(this.standIn),
    );
  }

  private bothReadings(rival: number): string {
    const [taken, other] = [this.standIn, rival].map((each) => describe(this.document.name(each)));
    return `${taken} was read in the place of an unnamed value, which could also be ${other}; load the right one by name, or put the keys back in their order`;
  }

  private refuseUnread(): void {
    const { document } = this;
    for (const child of this.unread()) {
      const name = document.name(child);
      if (name === VERSION_TAG || this.holdsDefinitions(child)) continue;
      const isDuplicate = !this.isSequence && this.isNameRead(name);
      const reason = this.isSequence
        ? "nothing reads this item"
        : `the key ${describe(name)} ${isDuplicate ? "occurs twice" : "is unknown"}`;
      const code = isDuplicate ? "duplicate_key" : "unknown_field";
      throw new ArchiveError(code, reason, document.location(child));
    }
  }

  /** The objects that `deepGraphs` has put off may be read through their references alone. */
  private holdsDefinitions(child: number): boolean {
    const { document, node } = this;
    return document.hasName(node, "ptr_wrapper")
      ? document.hasName(child, "put_off")
      : document.hasName(node, "put_off") && document.unnamedIndex(child) >= 0;
  }

  private unexpectedArray(): ArchiveError {
    const reason =
      this.last === ABSENT
        ? "expected an object, found an array"
        : "the array has more items than expected";
    return new ArchiveError("wrong_type", reason, this.document.location(this.node));
  }
}
