// Pairs the items of a container with those that it had before: by identity, id, equal content,
// likeness and position. Each step takes one pass. The last two are guesses, which may decide the
// layout and no more: doubts.ts sees to that.

import { isObject } from "../core/errors.js";
import { core, isSameKind, isTelling } from "./content.js";
import type { Matcher } from "./match.js";
import { type Saved, groupBy } from "./node.js";

class Pairing {
  private readonly taken: Set<Saved | undefined>;

  constructor(
    private readonly matcher: Matcher,
    private readonly olds: readonly Saved[],
    private readonly items: readonly Saved[],
  ) {
    this.taken = new Set(items.map((item) => item.before).filter(Boolean));
  }

  get count(): number {
    return this.taken.size;
  }

  /** Pairs those with the same key, at the same place if it can. `undefined` is no key. */
  by(keyOf: (item: Saved) => unknown, mayHaveMoved = false): void {
    const { olds, items, matcher } = this;
    const isFree = (old: Saved): boolean =>
      !this.taken.has(old) && (mayHaveMoved || !matcher.survives(old));
    const isOpen = (item: Saved): boolean =>
      !item.before && (mayHaveMoved || !matcher.existed(item)) && keyOf(item) !== undefined;
    const pairIfEqual = (old: Saved | undefined, item: Saved): boolean => {
      if (!old || !isFree(old) || !isOpen(item) || keyOf(old) !== keyOf(item)) return false;
      return this.pair(old, item);
    };

    if (olds.length === items.length) items.forEach((item, at) => pairIfEqual(olds[at], item));
    else {
      for (let at = 0; at < items.length && pairIfEqual(olds[at], items[at]);) at++;
      for (let at = 1; at <= items.length && pairIfEqual(olds.at(-at), items.at(-at)!);) at++;
    }
    const groups = groupBy(olds.filter(isFree).reverse(), keyOf);
    for (const item of items.filter(isOpen)) pairIfEqual(groups.get(keyOf(item))?.pop(), item);
  }

  /**
   * Pairs copies that have changed, by the fields that no other item has. A name or an id has the
   * first say, before a number that may be equal by chance.
   */
  byLikeness(isLenient: boolean, rounds = [true, false]): void {
    const { contents } = this.matcher;
    const items = this.items.filter((item) => this.isOpen(item) && !item.isScalar);
    if (items.length === 0 || this.count === this.olds.length) return;
    const [oldHolders, newHolders] = [contents.holders(this.olds), contents.holders(this.items)];
    const tried = new Set<Saved>();
    for (const needsTelling of rounds) {
      for (const item of items.filter((each) => !each.before)) {
        for (const [field, node] of contents.fields(item)) {
          const old = newHolders.get(field) && oldHolders.get(field);
          if (!old || isTelling(node) !== needsTelling || !this.isFree(old) || tried.has(old))
            continue;
          const isOld =
            needsTelling && isLenient ? !contents.isAnother(old, item) : contents.isCopy(old, item);
          if (!isOld) tried.add(old);
          else if (this.pair(old, item)) break;
        }
      }
      tried.clear();
    }
  }

  /** Pairs a run of items with the run of as many that had its place. */
  byPosition(isLenient: boolean): void {
    const { olds, items } = this;
    const { contents } = this.matcher;
    const places = new Map(olds.map((old, at) => [old, at]));
    for (let start = 0, end = 0; start < items.length; start = ++end) {
      while (end < items.length && this.isOpen(items[end])) end++;
      if (end === start) continue;
      const first = start === 0 ? 0 : (places.get(items[start - 1].before!) ?? NaN) + 1;
      const run = olds.slice(first, first + end - start);
      const next = olds[first + end - start];
      if (run.length < end - start || !run.every((old) => this.isFree(old))) continue;
      const isAsLong = !next || !this.isFree(next);
      run.forEach((old, at) => {
        const item = items[start + at];
        if (core(item).isScalar || core(old).isScalar) return isAsLong && this.pair(old, item);
        const isOld =
          isLenient && isAsLong ? !contents.isAnother(old, item) : contents.isCopy(old, item);
        return isOld && !this.matcher.hasOtherPartner(old, item) && this.pair(old, item);
      });
    }
  }

  /** Pairs the only item that has changed with the one that had its place. */
  byElimination(isInPlace: boolean): void {
    const { olds, items, matcher } = this;
    const open = items.filter((item) => this.isOpen(item));
    if (open.length !== 1 || olds.length !== items.length) return;
    const [item] = open;
    const old = olds[items.indexOf(item)];
    if (!this.isFree(old) || matcher.hasOtherPartner(old, item)) return;
    // In a list that is changed in place, it may as well be one item removed and another added.
    if (isInPlace && !matcher.contents.hasSameText(old, item)) return;
    if (this.pair(old, item) && core(item) !== item) matcher.replace(core(old), core(item));
  }

  private isFree(old: Saved): boolean {
    return !this.taken.has(old) && !this.matcher.survives(old);
  }

  private isOpen(item: Saved): boolean {
    return !item.before && !this.matcher.existed(item);
  }

  private pair(old: Saved, item: Saved): boolean {
    if (!isSameKind(core(old), core(item))) return false;
    this.taken.add((item.before = old));
    return true;
  }
}

function identityOf({ owner, value }: Saved): unknown {
  return owner ?? (isObject(value) ? value : undefined);
}

/** Whether the children of a node are fields that have places rather than names. */
function isFixed({ isList, typeName }: Saved): boolean {
  return isList ? /pair$|tuple$|MapItem$/.test(typeName) : typeName !== "std::array";
}

/** Whether a node is an item of a list, and no part of a pair or a tuple. */
export function isItem({ parent }: Saved): boolean {
  return !!parent?.isList && !isFixed(parent);
}

/** For objects from anywhere, whose places say nothing. */
export function pairCopies(
  matcher: Matcher,
  olds: readonly Saved[],
  items: readonly Saved[],
): void {
  const pairing = new Pairing(matcher, olds, items);
  pairing.by((item) => (isItem(item) ? matcher.contents.of(item) : undefined));
  pairing.byLikeness(false, [true]);
}

/** Sets `before` on the `items` that were among `olds`. */
export function pairItems(matcher: Matcher, olds: readonly Saved[], items: readonly Saved[]): void {
  const { contents } = matcher;
  const pairing = new Pairing(matcher, olds, items);
  const parent = items[0].parent!;
  const contentOf = (item: Saved): number => contents.of(core(item));

  if (/^std::(multi)?map$/.test(parent.typeName) && items.every((item) => item.children[0])) {
    const keyOf = (entry: Saved): Saved => entry.children[0] ?? entry;
    pairing.by((entry) => (isObject(keyOf(entry).value) ? keyOf(entry).value : undefined), true);
    if (parent.typeName === "std::multimap") pairing.by(contentOf, true);
    return pairing.by((entry) => contentOf(keyOf(entry)), true);
  }

  pairing.by(identityOf, true);
  if (isFixed(parent) && olds.length === items.length) {
    items.forEach((item, at) => {
      const old = olds[at];
      const isMoved = item.owner !== undefined || matcher.survives(old) || matcher.existed(item);
      if (!item.before && !isMoved && isSameKind(old, item)) item.before = old;
    });
    if (items.every((item) => item.before)) return;
  }
  // Among objects that are changed in place, a new one is most likely a new item.
  const isInPlace = isObject(parent.value) && parent.value === olds[0].parent!.value;
  const isReplaced = !items.some(identityOf) || !isInPlace;
  const isLenient = isReplaced && (matcher.isFresh || pairing.count === 0);
  if (items.every((item) => item.owner === undefined))
    matcher.lists.push({ olds, items, isInPlace });
  if (items.every((item) => item.before)) return;
  const ids = new Map([...contents.ids(olds), ...contents.ids(items)]);
  pairing.by((item) => ids.get(item));
  pairing.by(contentOf);
  if (!items.some((item) => !item.before && ids.has(item))) pairing.byElimination(isInPlace);
  pairing.byLikeness(isLenient);
  pairing.byPosition(isLenient);
}
