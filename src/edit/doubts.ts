// Refuses an edit in which only a guess could say where undeclared parts and comments belong.

import { VERSION_TAG } from "../core/versions.js";
import { core, isSameKind } from "./content.js";
import { refusal } from "./draft.js";
import { attributesOf } from "./elements.js";
import { isBlank } from "./gaps.js";
import { isItem } from "./items.js";
import type { Matcher } from "./match.js";
import { type Node, POINTER, type Saved, groupBy, isPolymorphic, nodesByObject } from "./node.js";

/** The items of one container, before and after the change. */
export interface Items {
  readonly olds: readonly Saved[];
  readonly items: readonly Saved[];
  /** It is the same container, so its new objects need not be copies. */
  readonly isInPlace: boolean;
}

/** Whether the file has more for an old node than it saves as. Objects that live on keep theirs. */
function hasExtras(old: Saved, matcher: Matcher): boolean {
  const { slot, source } = old;
  if (slot && !isBlank(slot.notes + slot.beforeComma + slot.trail)) return true;
  if (!source || matcher.survives(old)) return false;
  const saved = new Set(old.children.map((child) => child.slot));
  // A schema reads the keys that it does not know, and leaves them out.
  const keepsRead = !old.isUpgraded && old.typeName !== POINTER && !isPolymorphic(old);
  const isKnown = (member: Node): boolean => (keepsRead ? saved.has(member) : member.isDeclared);
  const isExtra = (member: Node): boolean =>
    member.heading !== "" || !(isKnown(member) || member.isNamed(VERSION_TAG));
  const attributes = attributesOf(old.open);
  return (
    (source.isScalar
      ? source.text.includes("<!--") && source.text !== old.text
      : !isBlank(source.head + source.tail)) ||
    [...attributesOf(source.open).keys()].some((name) => !attributes.has(name)) ||
    source.children.some(isExtra) ||
    old.children.some((child) => hasExtras(child, matcher))
  );
}

/** Whether each new item stands where no item has gone from, between the same neighbours. */
function areApart(gone: readonly Saved[], come: readonly Saved[], { olds, items }: Items): boolean {
  const gapsOf = (all: readonly Saved[], some: readonly Saved[]): unknown[] => {
    const chosen = new Set(some);
    let neighbour: unknown;
    return all.flatMap((item) => (chosen.has(item) ? [neighbour] : ((neighbour = item.value), [])));
  };
  const gaps = new Set(gapsOf(olds, gone));
  return !gapsOf(items, come).some((gap) => gaps.has(gap));
}

/** The old items that may have become another new item than the one that they were given to. */
function doubtful(
  list: Items,
  matcher: Matcher,
  heirs: Map<unknown, Saved>,
  isOneStep: boolean,
): Saved[] {
  const { contents } = matcher;
  const { olds, items, isInPlace } = list;
  const [oldIds, newIds] = [contents.ids(olds), contents.ids(items)];
  const isUnchanged = (item: Saved | undefined): boolean =>
    !!item?.before && contents.of(core(item)) === contents.of(core(item.before));
  const isKept = (old: Saved): boolean =>
    isUnchanged(heirs.get(old)) || isUnchanged(heirs.get(core(old)));
  // A string is its own id.
  const unknown = olds.filter(
    (old) => !matcher.survives(old) && !oldIds.has(old) && old.method !== "String",
  );
  const gone = unknown.filter((old) => !isKept(old));
  const isNull = (item: Saved): boolean => !!item.type && (item.value ?? null) === null;
  const come = items
    .filter((item) => !isNull(item))
    .filter(
      (item) =>
        !matcher.existed(item) &&
        !newIds.has(item) &&
        !isUnchanged(item) &&
        !isUnchanged(core(item)),
    );
  const kept = unknown.filter(isKept);
  if (come.length === 0) {
    // Of equal objects, any may be the one that was removed.
    const removed = new Set(gone.map((old) => contents.of(core(old))));
    const twins = kept.filter((old) => !old.isScalar && removed.has(contents.of(core(old))));
    const shared = new Set(twins.map((old) => contents.of(core(old))));
    return unknown.filter((old) => shared.has(contents.of(core(old))));
  }
  if (gone.length === 0) return [];

  // Once other items have changed, one that is equal to an old one elsewhere may be so by chance.
  const moved = kept.filter((old) => heirs.get(old)?.index !== old.index);
  if (moved.length > 0) return [...gone, ...moved];
  if (gone.every((old) => core(old).isScalar)) return [];
  const isOne = (some: Saved[]): boolean => some.every((item) => core(item) === core(some[0]));
  const [[old], [item]] = [gone, come];
  if (
    isOneStep &&
    isOne(gone) &&
    isOne(come) &&
    olds.length === items.length &&
    old.index === item.index
  ) {
    if (core(item).before === core(old)) return [];
    if (!isSameKind(core(old), core(item))) return [];
    if (isInPlace && contents.isAnother(old, item)) return [];
  }
  const areNew = isInPlace && come.every((each) => !core(each).before);
  return areNew && areApart(gone, come, list) ? [] : gone;
}

/** The old items that may have gone, as copies, to another list of their type. */
function strays(matcher: Matcher, heirs: Map<unknown, Saved>, after: readonly Saved[]): Saved[] {
  const { contents } = matcher;
  const isAnonymous = (node: Saved): boolean =>
    !!node.type &&
    !!node.value &&
    !node.isScalar &&
    isItem(node) &&
    contents.ids([node]).size === 0;
  const isChanged = (old: Saved | undefined, item: Saved | undefined): boolean =>
    !old || !item || contents.of(core(old)) !== contents.of(core(item));
  const isLeft = (old: Saved): boolean =>
    !matcher.survives(old) && !heirs.has(core(old)) && !heirs.has(old);
  const olds = matcher.before.filter(
    (old) => !matcher.survives(old) && isAnonymous(old) && isChanged(old, heirs.get(old)),
  );
  if (olds.length === 0) return [];
  const news = groupBy(
    after.filter(
      (item) => !matcher.existed(item) && isAnonymous(item) && isChanged(item.before, item),
    ),
    (item) => item.type,
  );
  return [...groupBy(olds, (old) => old.type)].flatMap(([type, group]) => {
    const items = news.get(type) ?? [];
    const isCopied = ({ parent }: Saved): boolean =>
      parent!.before ? parent!.value !== parent!.before.value : matcher.isFresh;
    const hasNew = items.some((item) => !item.before && !core(item).before && isCopied(item));
    const texts = new Map(items.map((item) => [contents.of(core(item)), item]));
    return group.filter((old) => {
      const twin = texts.get(contents.of(core(old)));
      const heir = heirs.get(old);
      if (!heir) return hasNew && isLeft(old);
      if (twin && twin.parent!.before !== old.parent) return true;
      return heir.parent!.before !== old.parent && group.length + items.length > 2;
    });
  });
}

/**
 * Identity, an id or unchanged content must settle each item. So does being the one item that
 * changed, if `isOneStep`: over several steps, one may have gone and another come.
 */
export function checkItems(matcher: Matcher, after: readonly Saved[], isOneStep: boolean): void {
  const heirs = new Map(after.map((node) => [node.before, node]));
  const old = matcher.lists
    .flatMap((list) => doubtful(list, matcher, heirs, isOneStep))
    .concat(strays(matcher, heirs, after))
    .find((each) => hasExtras(each, matcher) || hasExtras(core(each), matcher));
  if (!old) return;
  const reason =
    "this item has undeclared parts or comments, and nothing tells which new item it became, if any; change the items in place, or make one change in each edit";
  throw refusal("misuse", old.slot ?? old.source, reason);
}

/** The undeclared members that follow a declared one as deferred values do: unnamed, or repeated. */
function mayBeDeferred({ children }: Node): Node[] {
  const first = children.findIndex((member) => member.isDeclared);
  const rest = children.slice(first + 1).filter((member) => !member.isDeclared);
  const byName = groupBy(rest, ({ name }) => name.replace(/\\u0000#\d+$/, ""));
  return [...byName].flatMap(([name, all]) =>
    all.length > 1 || /^value\d+$/.test(name) ? all : [],
  );
}

/** The objects below a node, in the order in which they are saved. */
function objectsIn(node: Saved): Saved[] {
  const nodes: Saved[] = [];
  const add = (each: Saved): unknown => (nodes.push(each), each.children.forEach(add));
  node.children.forEach(add);
  return [...nodesByObject(nodes).values()].filter((each) => !each.isList && !each.isScalar);
}

/** Deferred values are told apart only by their order, which must stay that of their owners. */
export function checkDeferred(after: readonly Saved[]): void {
  for (const node of after) {
    const { before } = node;
    if (!before?.source || before.source.children.every((member) => member.isDeclared)) continue;
    const deferred = mayBeDeferred(before.source);
    // They land at the root, unless a hook runs them. There, it takes one for each item of a list.
    const isOwner = ({ isList, children }: Saved): boolean =>
      isList && children.length > 1 && deferred.length % children.length === 0;
    if (deferred.length === 0 || (before.parent && !before.children.some(isOwner))) continue;
    const objects = objectsIn(node).filter((each) => !each.before || each.before.source);
    const olds = objectsIn(before).filter((old) => old.source);
    if (olds.every((old, at) => objects[at]?.before === old)) continue;
    const reason =
      "objects move or go, and one of them may have deferred this undeclared value; declare it, or the field that defers it";
    throw refusal("misuse", deferred[0], reason);
  }
}
