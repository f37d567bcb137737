// Merges lists as git merges lines, except that additions at one place are both kept. An item with an
// id is followed wherever it moves, and is merged field by field.
//
// Each side is a list of changes to the base. From `a b c`, ours `a x c` replaces b with x, and theirs
// `c a b y` adds c before a, deletes it further on, and adds y. The result applies both: `c a x y`.
// Two changes collide only if both take away the same item and put different ones there.

import { diff } from "./diff.js";
import type { Part } from "./outline.js";

export type Sides<T> = readonly [base: T, ours: T, theirs: T];

export interface Merging {
  /** The text of the merged part; none if it is gone. */
  part(
    base: Part | undefined,
    ours: Part | undefined,
    theirs: Part | undefined,
  ): string | undefined;
  /** Notes that a change of theirs gives way to ours. */
  conflict(): void;
}

/** One side's change: the items of the base from `start` to `end` became those with these keys. */
interface Change {
  readonly start: number;
  readonly end: number;
  readonly keys: readonly string[];
}

function repeatedIn(sides: readonly (readonly (string | undefined)[])[]): Set<unknown> {
  const repeated = new Set<unknown>();
  for (const keys of sides) {
    const seen = new Set<unknown>();
    for (const key of keys) (seen.has(key) ? repeated : seen).add(key);
  }
  return repeated;
}

/**
 * What each item is known by: its id, its label, or else its text. An id that is new does not count,
 * since two sides may give the same one to different items. Nor does a label that a side has changed.
 */
export function keysOf(sides: Sides<readonly Part[]>): string[][] {
  const names = sides.map((items) => items.map(({ id, label }) => id ?? label));
  const [known, repeated] = [names.map((side) => new Set(side)), repeatedIn(names)];
  return sides.map((items) =>
    items.map(({ id, label, text }) => {
      const name = id ?? label;
      const isKnown = id ? known[0].has(id) : known.every((side) => side.has(label));
      return name && isKnown && !repeated.has(name) ? `#${name}` : text;
    }),
  );
}

/** `keys`, less one for each of `others`. */
function without(keys: readonly string[], others: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const key of others) counts.set(key, (counts.get(key) ?? 0) + 1);
  return keys.filter((key) => counts.set(key, (counts.get(key) ?? 0) - 1).get(key)! < 0);
}

class ListMerge {
  private readonly keys: string[][];
  private readonly items: Map<string, Part>[];
  private readonly repeated: Set<unknown>;
  private readonly diffs: ReturnType<typeof diff>[];

  constructor(
    sides: Sides<readonly Part[]>,
    private readonly merging: Merging,
  ) {
    this.keys = keysOf(sides);
    this.items = sides.map(
      (items, side) => new Map(this.keys[side].map((key, at) => [key, items[at]])),
    );
    this.repeated = repeatedIn(this.keys);
    this.diffs = this.keys.slice(1).map((keys) => diff(this.keys[0], keys));
  }

  run(): string[] {
    const texts = new Map<string, string | undefined>();
    for (const key of this.keys[0].filter(isId)) {
      const [base, ours, theirs] = this.items.map((items) => items.get(key));
      texts.set(key, this.merging.part(base, ours, theirs));
    }
    return this.order().flatMap((key) => (isId(key) ? (texts.get(key) ?? []) : key));
  }

  /** Whether both sides took away items that have equals, and the lists do not show which ones. */
  get isAmbiguous(): boolean {
    const [base] = this.keys;
    const twins = repeatedIn([base]);
    const [ours, theirs] = this.diffs.map(({ hunks }) =>
      hunks.flatMap(({ start, end }) => base.slice(start, end)).filter((key) => twins.has(key)),
    );
    const isExact = this.diffs.every(({ isInPlace }) => isInPlace);
    return !isExact && without(ours, theirs).length < ours.length;
  }

  /** The keys of the merged list. Those of items with an id may yet turn out to be deleted. */
  private order(): string[] {
    const [base] = this.keys;
    const ours = this.changesOf(1);
    const weMoved = this.movedBy(ours);
    const theirs = this.changesOf(2).flatMap((change) => this.beside(ours, change, weMoved));
    const theyMoved = this.movedBy(theirs);
    const [weRemoved, theyRemoved] = [ours, theirs].map((changes) => {
      const isRemoved = new Uint8Array(base.length);
      for (const { start, end } of changes) isRemoved.fill(1, start, end);
      return isRemoved;
    });
    const stays = (key: string, at: number): boolean =>
      !weRemoved[at] &&
      !theyMoved.has(key) &&
      (!theyRemoved[at] || (this.isTraceable(key) && !this.isDeleted(key)));

    const added = Array.from({ length: base.length + 1 }, (): Change[] => []);
    for (const change of [...theirs, ...ours]) added[change.start].push(change);
    return added.flatMap((changes, at) => {
      const keys = changes.sort((a, b) => a.end - b.end).flatMap((change) => change.keys);
      const kept = at < base.length && stays(base[at], at) ? [base[at]] : [];
      return [...keys.filter((key) => !this.isDeleted(key)), ...kept];
    });
  }

  private changesOf(side: number): Change[] {
    const keys = this.keys[side];
    return this.diffs[side - 1].hunks.map((hunk) => ({
      ...hunk,
      keys: keys.slice(hunk.from, hunk.to),
    }));
  }

  /** Whether the key is that of just one item of the base, wherever that stands now. */
  private isTraceable(key: string): boolean {
    return this.items[0].has(key) && !this.repeated.has(key);
  }

  /** Whether one side has deleted or rewritten this item, which has no id. */
  private isDeleted(key: string): boolean {
    return !isId(key) && this.isTraceable(key) && !this.items.every((items) => items.has(key));
  }

  private movedBy(changes: readonly Change[]): Set<string> {
    return new Set(changes.flatMap(({ keys }) => keys.filter((key) => this.isTraceable(key))));
  }

  /** A change of theirs, less what ours do too. Nothing is left if both rewrote one item. */
  private beside(ours: readonly Change[], theirs: Change, weMoved: Set<string>): Change[] {
    let keys = theirs.keys.filter((key) => !weMoved.has(key));
    for (const own of ours) {
      if (own.start > theirs.end || theirs.start > own.end) continue;
      if (this.collide(own, theirs)) return (this.merging.conflict(), []);
      if (own.start === theirs.start || own.end === theirs.end) keys = without(keys, own.keys);
    }
    return [{ ...theirs, keys }];
  }

  /** Without an id, an item that was changed shows as a deletion with an addition in its place. */
  private collide(ours: Change, theirs: Change): boolean {
    const isMoved = (key: string): boolean =>
      this.isTraceable(key) && (this.items[1].has(key) || this.items[2].has(key));
    const both = this.keys[0].slice(
      Math.max(ours.start, theirs.start),
      Math.min(ours.end, theirs.end),
    );
    if (both.every((key) => isId(key) || isMoved(key))) return false;
    const [own, other] = [ours, theirs].map(({ keys }) =>
      keys.filter((key) => !this.isTraceable(key)),
    );
    // One side may have made all the changes of the other, and more.
    const isWithin = (some: string[], all: string[]): boolean =>
      some.length > 0 && without(some, all).length === 0;
    return own.length + other.length > 0 && !isWithin(own, other) && !isWithin(other, own);
  }
}

/** No JSON begins like this. */
function isId(key: string): boolean {
  return key[0] === "#";
}

/** The texts of the merged items. */
export function mergeLists(sides: Sides<readonly Part[]>, merging: Merging): string[] {
  const merge = new ListMerge(sides, merging);
  if (!merge.isAmbiguous) return merge.run();
  merging.conflict();
  return sides[1].map(({ text }) => text);
}
