// Deferred values are matched to their owners by order alone. This finds them, and refuses what is
// known to have upset that order.

import { ArchiveError, describe } from "../../../core/errors.js";
import { VERSION_TAG } from "../../../core/versions.js";
import { REPEAT_MARK, repeatKey } from "../deferred-keys.js";
import { childrenOf } from "./children.js";
import type { Cursor } from "./cursor.js";
import { type Document, NodeFlag, Slot } from "./document.js";
import { Want, serves } from "./kinds.js";
import { ABSENT, looseName } from "./name-index.js";

// The most skipped fields that an error lists.
const MOST_NAMES = 5;

/** The children of one node that have the numbered keys of `DeferredKeys`. */
export class Repeats {
  readonly hasNumbers: boolean;
  /** For each name that deferred work or a numbered key has served, the number that is due. */
  private due: Map<string, number> | undefined = undefined;
  /** Where reading stood when the deferred values were first looked for. */
  readonly start: number;
  /** For each name that a skipped field has too, how far its deferred values have been sought. */
  private sought: Map<string, number> | undefined = undefined;

  constructor(
    private readonly document: Document,
    private readonly children: Cursor,
  ) {
    this.start = children.next;
    let child = children.node + Slot.Count;
    while (child < children.end && !this.isNumbered(child)) child = document.after(child);
    this.hasNumbers = child < children.end;
  }

  /** The next value of this name, given the first unread child that has the bare name. */
  find(name: string, bare: number): number {
    if (!this.hasNumbers) return bare;
    const due = this.due?.get(name);
    // Where there is a number 1, the bare name belongs to a value that was not deferred.
    const numbered = this.numbered(name, due ?? 1);
    if (numbered !== ABSENT) return numbered;
    return bare !== ABSENT ? (due ? ABSENT : bare) : this.numbered(name, 2);
  }

  /**
   * The deferred value of this name, when an unread child `passed` has the name too and lies before
   * `start`. Deferred values are written last. So if the name occurs again from `start` on,
   * `passed` is a skipped field; if not, it is the value, moved by sorting the keys.
   */
  behindFields(name: string, passed: number): number {
    const { document, children } = this;
    const sought = (this.sought ??= new Map<string, number>());
    let child = sought.get(name) ?? children.firstUnread(name, this.start);
    if (child === ABSENT && this.wasTaken(name) && !sought.has(name)) child = children.end;
    while (child !== ABSENT && child < children.end) {
      if (!children.isRead(child) && document.hasName(child, name)) break;
      child = document.after(child);
    }
    sought.set(name, child);
    return child === ABSENT ? passed : child < children.end ? child : ABSENT;
  }

  /** Whether `child` is the next value of this name, as it is where nothing was reordered. */
  isDue(child: number, name: string): boolean {
    const due = this.hasNumbers && this.due?.get(name);
    return !!due && this.document.hasName(child, repeatKey(name, due));
  }

  findUnnamed(name: string): number {
    return this.hasNumbers ? this.numbered(name, 0) : ABSENT;
  }

  wasTaken(name: string): boolean {
    return this.due?.has(name) ?? false;
  }

  note(name: string, child: number, isDeferred: boolean): void {
    const isNumbered = this.hasNumbers && !this.document.hasName(child, name);
    if (!isNumbered && !isDeferred) return;
    const count = isNumbered ? +this.document.name(child).slice((name + REPEAT_MARK).length) : 1;
    (this.due ??= new Map()).set(name, count + 1);
  }

  /** An unread child that the deferred loads would have reached, had there been more of them. */
  leftOver(unnamedCount: number): number {
    for (const name of this.due?.keys() ?? []) {
      const child = this.find(name, this.children.firstUnread(name));
      if (child !== ABSENT) return child;
    }
    for (const child of this.children.unread()) {
      const index = this.document.unnamedIndex(child);
      if (index >= 0 && index <= unnamedCount) return child;
    }
    return this.findUnnamed(`value${unnamedCount}`);
  }

  private numbered(name: string, count: number): number {
    return this.children.firstUnread(repeatKey(name, count));
  }

  private isNumbered(child: number): boolean {
    const { document } = this;
    return (
      (document.tape[child] & NodeFlag.ComplexName) !== 0 &&
      looseName(document, child).includes(REPEAT_MARK)
    );
  }
}

/** Watches that work is deferred in the order that it was when saving. */
export class DeferredOrder {
  isRunning = false;
  /** How much has been deferred since the queue last ran. */
  private count = 0;
  private isDisplaced = false;
  /** The end of the last node that deferred work. */
  private furthest = 0;
  /** The nodes that deferred work. */
  private readonly owners: number[] = [];

  constructor(private readonly document: Document) {}

  /** `isDisplaced`: by an object that is being loaded away from its place. */
  add({ node, end }: Cursor, isDisplaced: boolean): void {
    if (this.owners.at(-1) !== node) this.owners.push(node);
    this.furthest = Math.max(this.furthest, end);
    this.isDisplaced ||= isDisplaced;
    if (++this.count === 1 && !this.isRunning) return;
    if (!this.isDisplaced) return;
    throw new ArchiveError(
      "pointer",
      "an object that defers work was reached through a reference, before its definition, so a deferred value could be its own or another's; load the field that defines it first",
    );
  }

  startRound(): void {
    this.count = 0;
    this.isDisplaced = false;
  }

  /** Both readings, if a node was skipped that may have deferred work before the ones that were read. */
  doubt(cursor: Cursor, leftOver = ABSENT): string | undefined {
    const skipped = this.skippedNodes(cursor).filter((node) => node !== leftOver);
    if (!(skipped[0] < this.furthest)) return undefined;
    // Nothing shows which of them deferred, but one that has the keys of an owner is likely to.
    const shapes = this.ownerShapes();
    const likely = skipped.filter((node) => this.countOwners(node, shapes) > 0);
    const names = new Set(
      (likely.length > 0 ? likely : skipped).map((node) => looseName(this.document, node)),
    );
    const listed = [...names].slice(0, MOST_NAMES).map(describe).join(" or ");
    return `the first deferred values belong either to the fields that were loaded or to ${listed}${names.size > MOST_NAMES ? " or another" : ""}, which was skipped; load that too`;
  }

  /**
   * A deferred value that is left over is harmless only if its owner comes after the others.
   * `holdsOneValue`: the node has no fields that could be mistaken for deferred values.
   */
  checkLeftOver(cursor: Cursor, holdsOneValue: boolean): void {
    const leftOver = cursor.repeats?.leftOver(cursor.unnamedCount) ?? ABSENT;
    if (leftOver === ABSENT) return;
    const doubt = this.doubt(cursor, leftOver) ?? this.ownerless(cursor, leftOver, holdsOneValue);
    if (!doubt) return;
    const name = this.document.name(leftOver).split(REPEAT_MARK, 1)[0];
    const reason = `${describe(name)} is left over, so ${doubt}`;
    throw new ArchiveError("malformed", reason, this.document.location(leftOver));
  }

  /** Both readings, if a bare name repeats among the deferred values more often than it has owners. */
  private ownerless(cursor: Cursor, leftOver: number, holdsOneValue: boolean): string | undefined {
    const { document } = this;
    if (leftOver < cursor.repeats!.start) return undefined;
    const name = document.name(leftOver);
    let [taken, left] = [0, 0];
    for (let child = cursor.firstDeferred; child < cursor.end; child = document.after(child)) {
      if (!document.hasName(child, name)) continue;
      if (cursor.isRead(child)) taken++;
      else left++;
    }
    if (taken === 0) return undefined;
    const skipped = this.skippedNodes(cursor);
    if (holdsOneValue && skipped.length > 0) return undefined;
    const shapes = this.ownerShapes();
    const owners = skipped.reduce((sum, node) => sum + this.countOwners(node, shapes), 0);
    if (left <= owners * Math.ceil(taken / this.owners.length)) return undefined;
    return `the first ${describe(name)} is either a deferred value or a field that was skipped; load that field too`;
  }

  /** The outermost nodes that nothing has read, in order, apart from deferred values. */
  private skippedNodes({ node, firstDeferred }: Cursor): number[] {
    const { document } = this;
    const skipped: number[] = [];
    for (const child of childrenOf(document, node)) {
      if (child >= firstDeferred && !(document.tape[child] & NodeFlag.Read)) continue;
      for (let each = child, end = document.after(child); each < end;) {
        const isRead = document.tape[each] & NodeFlag.Read;
        if (!isRead && serves(document, each) & Want.Node) skipped.push(each);
        each = isRead ? each + Slot.Count : document.after(each);
      }
    }
    return skipped;
  }

  private ownerShapes(): Set<string> {
    return new Set(this.owners.map((node) => this.shapeOf(node)));
  }

  /** How many nodes, from `node` inwards, have one of these shapes. */
  private countOwners(node: number, shapes: Set<string>): number {
    const { document } = this;
    let count = 0;
    for (let each = node, end = document.after(node); each < end; each += Slot.Count)
      if (serves(document, each) & Want.Node && shapes.has(this.shapeOf(each))) count++;
    return count;
  }

  /** The keys of a node, less the version tag, which only the first instance has. */
  private shapeOf(node: number): string {
    const names = Array.from(childrenOf(this.document, node), (child) =>
      looseName(this.document, child),
    );
    return JSON.stringify(names.filter((name) => name !== VERSION_TAG).sort());
  }
}
