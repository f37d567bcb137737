// Deferred values are matched to their owners by order alone. This finds them, and refuses what is
// known to have upset that order.

import { ArchiveError, describe } from "../../../core/errors.js";
import { REPEAT_MARK, repeatKey } from "../deferred-keys.js";
import { childrenOf } from "./children.js";
import type { Cursor } from "./cursor.js";
import { type Document, Flag, Slot } from "./document.js";
import { Want, serves } from "./kinds.js";
import { ABSENT, looseName } from "./name-index.js";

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
   * Deferred values are written last, so a `passed` child, which lies before `start`, is a skipped
   * field if its name occurs again from there on. If not, sorting has moved it.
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
      (document.tape[child] & Flag.ComplexName) !== 0 &&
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

  constructor(private readonly document: Document) {}

  /** `isDisplaced`: by an object that is being loaded away from its place. */
  add(end: number, isDisplaced: boolean): void {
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
  doubt({ node, firstDeferred }: Cursor): string | undefined {
    const { document } = this;
    if (firstDeferred === ABSENT) return undefined;
    for (const child of childrenOf(document, node)) {
      if (child >= firstDeferred && !(document.tape[child] & Flag.Read)) continue;
      const end = Math.min(this.furthest, document.after(child));
      for (let each = child; each < end; each += Slot.Count) {
        if (document.tape[each] & Flag.Read || !(serves(document, each) & Want.Node)) continue;
        return `the first deferred values belong either to the fields that were loaded or to ${describe(document.name(each))}, which was skipped; load that too`;
      }
    }
    return undefined;
  }

  /** A deferred value that is left over is harmless only if its owner comes after the others. */
  checkLeftOver(cursor: Cursor): void {
    const leftOver = cursor.repeats?.leftOver(cursor.unnamedCount) ?? ABSENT;
    const doubt = leftOver !== ABSENT && (this.doubt(cursor) ?? this.ownerless(cursor, leftOver));
    if (!doubt) return;
    const name = this.document.name(leftOver).split(REPEAT_MARK, 1)[0];
    const reason = `${describe(name)} is left over, so ${doubt}`;
    throw new ArchiveError("malformed", reason, this.document.location(leftOver));
  }

  /** Both readings, if a bare name repeats among the deferred values and no later node can own it. */
  private ownerless(cursor: Cursor, leftOver: number): string | undefined {
    const { document } = this;
    const name = document.name(leftOver);
    if (leftOver < cursor.repeats!.start || this.furthest >= cursor.end) return undefined;
    let taken = cursor.firstDeferred;
    while (taken < leftOver && !document.hasName(taken, name)) taken = document.after(taken);
    if (taken >= leftOver) return undefined;
    for (let node = this.furthest; node < cursor.end; node += Slot.Count)
      if (serves(document, node) & Want.Node) return undefined;
    return `the first ${describe(name)} is either a deferred value or a field that was skipped; load that field too`;
  }
}
