// Pairs the items of a container with those that it had before: by identity, key or id, then by equal
// content. What is left is guessed, and reported as a doubt, so that a guess decides only the layout.

import { isObject } from "../core/errors.js";
import { isRising } from "./arrange.js";
import { core, isSameKind } from "./content.js";
import type { Matcher } from "./match.js";
import { type ValueNode } from "./node.js";
import { Pairing } from "./pairing.js";

/** Whether the children of a node are fields that have places rather than names. */
function isFixed({ isList, typeName }: ValueNode): boolean {
  return isList ? /pair$|tuple$|MapItem$/.test(typeName) : typeName !== "std::array";
}

/** Whether a node is an item of a list, and no part of a pair or a tuple. */
export function isItem({ parent }: ValueNode): boolean {
  return !!parent?.isList && !isFixed(parent);
}

/** Sets `before` on the `items` that were among `olds`. */
export function pairItems(matcher: Matcher, olds: ValueNode[], items: ValueNode[]): void {
  const { contents } = matcher;
  const pairing = new Pairing(matcher, olds, items);
  const parent = items[0].parent!;

  if (/^std::(multi)?map$/.test(parent.typeName) && items.every((item) => item.children[0])) {
    const keyOf = (entry: ValueNode): ValueNode => entry.children[0] ?? entry;
    pairing.by((entry) => (isObject(keyOf(entry).value) ? keyOf(entry).value : undefined), true);
    if (parent.typeName === "std::multimap") pairEqual(matcher, pairing);
    return pairing.by((entry) => contents.of(core(keyOf(entry))), true);
  }

  pairing.by(({ owner, value }) => owner ?? (isObject(value) ? value : undefined), true);
  if (isFixed(parent) && olds.length === items.length) {
    items.forEach((item, at) => {
      const old = olds[at];
      const isMoved = item.owner !== undefined || matcher.survives(old) || matcher.existed(item);
      if (!item.before && !isMoved && isSameKind(old, item) && !contents.haveOtherIds(old, item))
        item.before = old;
    });
  }
  if (items.every((item) => item.before)) return;
  const [oldIds, newIds] = [contents.ids(olds), contents.ids(items)];
  pairing.by((item) => oldIds.get(item) ?? newIds.get(item));
  const anonymous = items.filter((item) => pairing.isOpen(item) && !newIds.has(item));
  pairEqual(matcher, pairing);

  const gone = olds.filter((old) => pairing.isFree(old) && !oldIds.has(old));
  const isNull = (item: ValueNode): boolean => !!item.type && (item.value ?? null) === null;
  const come = anonymous.filter((item) => !item.before && !isNull(item));
  const moved = anonymous.flatMap(({ before, index }) =>
    before && before.index !== index ? [before] : [],
  );
  if (gone.length > 0 && come.length > 0) {
    // `[1, 2]` to `[2, 3]` is a shift and a push, or two increments. A string is not equal by chance.
    const isNoString = (old: ValueNode): boolean => core(old).method !== "String";
    const mayBeChance = moved.some(isNoString) && gone.some(isNoString);
    const isSettled = pairChanged(matcher, pairing, gone, come) && !mayBeChance;
    if (!isSettled && items.every((item) => item.owner === undefined))
      matcher.doubts.push({ gone: gone.filter(isNoString), come, moved: moved.filter(isNoString) });
  }
  pairing.byPosition(
    (old, item) =>
      core(old).isScalar || (!contents.isAnother(old, item) && !matcher.hasOtherPartner(old, item)),
  );
}

/** Pairs items with equal content. Where several are equal, their places may tell which is which. */
function pairEqual(matcher: Matcher, pairing: Pairing): void {
  const { olds, items, isFree, isOpen } = pairing;
  const contentOf = (item: ValueNode): number => matcher.contents.of(core(item));
  const isSame = (old: ValueNode | undefined, item: ValueNode | undefined): boolean =>
    !!old &&
    !!item &&
    (item.before === old || (isFree(old) && isOpen(item) && contentOf(old) === contentOf(item)));
  const pairAll = (pairs: [ValueNode, ValueNode][]): void =>
    pairs.forEach(([old, item]) => pairing.pair(old, item));

  if (olds.length === items.length) {
    // Some items were replaced, and none has moved.
    const lost = new Set(olds.filter((old, at) => !isSame(old, items[at])).map(contentOf));
    if (items.every((item, at) => isSame(olds[at], item) || !lost.has(contentOf(item))))
      return pairAll(
        items.flatMap((item, at) => (isSame(olds[at], item) ? [[olds[at], item]] : [])),
      );
  } else {
    // One run of items was added or removed, and only one place fits it.
    let [head, tail] = [0, 0];
    while (isSame(olds[head], items[head])) head++;
    while (isSame(olds.at(-tail - 1), items.at(-tail - 1))) tail++;
    if (head + tail === Math.min(olds.length, items.length)) {
      pairAll(items.slice(0, head).map((item, at) => [olds[at], item]));
      return pairAll(
        items.slice(items.length - tail).map((item, at) => [olds.at(at - tail)!, item]),
      );
    }
  }

  for (const [[old, ...twins], news] of pairing.left(contentOf))
    if (twins.length === 0 && news.length === 1) pairing.pair(old, news[0]);
  // Equal items can be paired in order if nothing was reordered, and as many of them follow the
  // same neighbour as before.
  const neighbours = neighboursIn(pairing);
  const partners = new Map<ValueNode, ValueNode>();
  for (const [twins, news] of pairing.left((item) => `${neighbours.get(item)} ${contentOf(item)}`))
    if (twins.length === news.length) news.forEach((item, at) => partners.set(item, twins[at]));
  const settled = new Set([...partners].flat());
  const isUnsettled = (node: ValueNode): boolean => !settled.has(node);
  const hasMoved = pairing
    .left(contentOf)
    .some((sides) => sides.every((side) => side.some(isUnsettled)));
  if (!hasMoved && isRising(items.map((item) => (item.before ?? partners.get(item))?.index ?? -1)))
    partners.forEach((old, item) => pairing.pair(old, item));
  pairing.byOrder(contentOf);
}

/** For each old and new item, the old index of the nearest item before it that has a partner. */
function neighboursIn({ olds, items }: Pairing): Map<ValueNode, number> {
  const neighbours = new Map<ValueNode, number>();
  const paired = new Set(items.map((item) => item.before));
  let last = -1;
  for (const old of olds) neighbours.set(old, (last = paired.has(old) ? old.index : last));
  last = -1;
  for (const item of items) neighbours.set(item, (last = item.before?.index ?? last));
  return neighbours;
}

/** Pairs the items that have changed. Returns whether it is certain what became of those that are `gone`. */
function pairChanged(
  matcher: Matcher,
  pairing: Pairing,
  gone: ValueNode[],
  come: ValueNode[],
): boolean {
  const { contents } = matcher;
  const [[old], [item]] = [gone, come];
  // A scalar has nothing but its position to go by.
  if (gone.every((each) => core(each).isScalar)) return true;
  // In a list that is changed in place, a new object is more likely a new item than a copy.
  const isInPlace = isObject(item.parent!.value) && item.parent!.value === old.parent!.value;

  const isOne = (some: ValueNode[]): boolean => some.every((each) => core(each) === core(some[0]));
  const keepsLength = pairing.olds.length === pairing.items.length;
  if (isOne(gone) && isOne(come) && keepsLength && old.index === item.index) {
    if (!isSameKind(core(old), core(item)) || contents.haveOtherIds(old, item)) return true;
    if (isInPlace && contents.isAnother(old, item)) return matcher.isOneStep;
    const isOld = !isInPlace || contents.hasSameText(old, item) || contents.isCopy(old, item);
    if (!isOld || matcher.hasOtherPartner(old, item)) return false;
    pairing.pair(old, item);
    matcher.replace(core(old), core(item));
    return matcher.isOneStep;
  }

  const neighbours = neighboursIn(pairing);
  const gaps = new Set(gone.map((each) => neighbours.get(each)));
  pairing.byLikeness(false);
  return isInPlace && come.every((each) => !each.before && !gaps.has(neighbours.get(each)));
}
