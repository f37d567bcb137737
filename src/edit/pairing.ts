// Pairs new nodes with old ones, by one kind of evidence at a time. Each step takes linear time.

import { groupBy } from "../core/group-by.js";
import { core, isSameKind, isTelling } from "./content.js";
import type { Matcher } from "./match.js";
import { type ValueNode } from "./node.js";

export class Pairing {
  private readonly taken = new Set<ValueNode>();

  constructor(
    private readonly matcher: Matcher,
    readonly olds: readonly ValueNode[],
    readonly items: readonly ValueNode[],
  ) {
    for (const { before } of items) if (before) this.taken.add(before);
  }

  /** An old node has no partner yet, and its object has not moved elsewhere. */
  readonly isFree = (old: ValueNode): boolean =>
    !this.taken.has(old) && !this.matcher.survives(old);

  /** A new node has no partner yet, and its object has not come from elsewhere. */
  readonly isOpen = (item: ValueNode): boolean => !item.before && !this.matcher.existed(item);

  pair(old: ValueNode, item: ValueNode): boolean {
    if (!isSameKind(core(old), core(item))) return false;
    this.taken.add((item.before = old));
    return true;
  }

  /** Pairs those with the same key, in their order. `undefined` is no key. */
  by(keyOf: (item: ValueNode) => unknown, mayHaveMoved = false): void {
    const items = this.items.filter(mayHaveMoved ? (item) => !item.before : this.isOpen);
    if (items.length === 0) return;
    const olds = this.olds.filter(mayHaveMoved ? (old) => !this.taken.has(old) : this.isFree);
    const groups = groupBy(olds.reverse(), keyOf);
    groups.delete(undefined);
    for (const item of items) {
      const old = groups.get(keyOf(item))?.pop();
      if (old) this.pair(old, item);
    }
  }

  /** The free old nodes in groups of one key, each with the open new nodes that have that key. */
  left(keyOf: (item: ValueNode) => unknown): [olds: ValueNode[], news: ValueNode[]][] {
    const news = groupBy(this.items.filter(this.isOpen), keyOf);
    news.delete(undefined);
    const olds = groupBy(this.olds.filter(this.isFree), keyOf);
    return [...olds].map(([key, group]) => [group, news.get(key) ?? []]);
  }

  /** As `by`, for keys that several nodes may have. Only their order pairs those, so they are in doubt. */
  byOrder(keyOf: (item: ValueNode) => unknown): void {
    for (const [twins, news] of this.left(keyOf))
      if (news.length > 0) this.matcher.twins.push({ twins, hasMore: news.length > twins.length });
    this.by(keyOf);
  }

  /** Pairs changed copies that share a field which no other item has. */
  byLikeness(mustBeTelling: boolean): void {
    const { contents } = this.matcher;
    const items = this.items.filter((item) => this.isOpen(item) && !item.isScalar);
    if (items.length === 0 || !this.olds.some(this.isFree)) return;
    const [oldOwners, newOwners] = [contents.owners(this.olds), contents.owners(this.items)];
    const tried = new Set<ValueNode>();
    for (const item of items) {
      for (const [field, node] of contents.fields(item)) {
        const old = newOwners.get(field) && oldOwners.get(field);
        if (!old || (mustBeTelling && !isTelling(node)) || !this.isFree(old) || tried.has(old))
          continue;
        if (contents.isCopy(old, item) && this.pair(old, item)) break;
        tried.add(old);
      }
    }
  }

  /** Pairs a run of items with the run of as many that had its place. */
  byPosition(mayPair: (old: ValueNode, item: ValueNode) => boolean): void {
    const { olds, items } = this;
    const indexes = new Map(olds.map((old, at) => [old, at]));
    for (let start = 0, end = 0; start < items.length; start = ++end) {
      while (end < items.length && this.isOpen(items[end])) end++;
      if (end === start) continue;
      const first = start === 0 ? 0 : (indexes.get(items[start - 1].before!) ?? NaN) + 1;
      const run = olds.slice(first, first + end - start);
      const next = olds[first + end - start];
      if (run.length < end - start || !run.every(this.isFree) || (next && this.isFree(next)))
        continue;
      run.forEach(
        (old, at) => mayPair(old, items[start + at]) && this.pair(old, items[start + at]),
      );
    }
  }
}
