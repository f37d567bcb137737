// Finds the node of the file that each part of the loaded value came from.

import { isObject } from "../core/errors.js";
import { groupBy } from "../core/group-by.js";
import { FIRST_SIGHT } from "../core/identity.js";
import { VERSION_TAG } from "../core/versions.js";
import { isRising } from "./arrange.js";
import { isEnvelope, keyOf } from "./dynamic.js";
import {
  CLASS_ID,
  CLASS_NAME,
  type Node,
  POINTER,
  type TextPart,
  type ValueNode,
  nodesByObject,
} from "./node.js";
import { storedId } from "./pointers.js";

/** Tags and ids, which depend on the order of saving, and so say nothing about an item. */
const SHIFTING: unknown[] = [VERSION_TAG, POINTER, CLASS_ID, CLASS_NAME];

/** Items that were linked to members of the file by order alone. */
export interface GuessedLinks {
  readonly items: ValueNode[];
  /** Nothing shows that the load has sorted or filtered their list. */
  readonly isInOrder: boolean;
}

/** `saved` is what the loaded value saves as; `upgraded` has the classes that the file has an older version of. */
export function link(
  saved: readonly ValueNode[],
  file: readonly Node[],
  upgraded: Set<object>,
): GuessedLinks[] {
  const guesses: GuessedLinks[] = [];
  let holders: Map<unknown, TextPart>[] | undefined;
  /** A migration or a hook may have moved an object from the place that it was loaded at. */
  const origin = (node: ValueNode): Node | undefined => {
    if (node.place?.value === node.value || !isObject(node.value) || !node.parent) return undefined;
    const [inValue, inFile] = (holders ??= [nodesByObject(saved), nodesByObject(file)]);
    return inValue.get(node.value) === node ? (inFile.get(node.value) as Node) : undefined;
  };
  const pointers = new Map(
    file.filter((node) => storedId(node) > FIRST_SIGHT).map((node) => [storedId(node), node]),
  );
  /** A shared object may be defined at any of its pointers. */
  const definition = (node: ValueNode): Node | undefined =>
    node.parent?.pointee === node
      ? pointers.get(storedId(node.parent.source) + FIRST_SIGHT)?.child("data")
      : undefined;
  saved[0].place = file[0];
  for (const node of saved) {
    const source = (node.source = origin(node) ?? node.place ?? definition(node));
    node.isUpgraded = (node.parent?.isUpgraded ?? false) || upgraded.has(node.versionKey!);
    if (source && node.children.length > 0) linkChildren(node, source, guesses);
  }
  return guesses;
}

function linkChildren(node: ValueNode, source: Node, guesses: GuessedLinks[]): void {
  const members = source.children.filter((member) => member.isDeclared);
  if (node.isList) {
    const items = members.filter((member) => member.key !== VERSION_TAG);
    return linkItems(node.children, items, guesses);
  }
  if (node.children.every((child) => child.key === null && keyOf(child) !== null)) {
    // A schema may leave keys out, add some, or reorder them.
    const byKey = new Map(members.map((member) => [member.child("key")?.scalar, member]));
    for (const child of node.children) child.place = byKey.get(keyOf(child));
    return;
  }
  const isInPlace = ({ key, index }: ValueNode): boolean =>
    key !== null && key === members[index]?.key;
  if (node.children.every(isInPlace) && isRising(members.map((member) => member.rank)))
    return node.children.forEach((child) => (child.place = members[child.index]));
  members.sort((a, b) => a.rank - b.rank);
  const byName = groupBy(members.reverse(), (member) => member.key ?? member.name);
  const named = node.children.filter((child) => child.key !== null);
  for (const child of named) child.place = byName.get(child.key!)?.pop();
  if (named.length === node.children.length) return;

  const used = new Set(named.map((child) => child.place));
  const rest = members
    .reverse()
    .filter((member) => !used.has(member) && (!member.key || /^value\d+$/.test(member.key)));
  const unnamed = node.children.filter((child) => child.key === null);
  const left = linkByObject(unnamed, rest);
  unnamed.filter((child) => !child.place).forEach((child, at) => (child.place = left[at]));
}

/** Returns the members that are left. */
function linkByObject(items: readonly ValueNode[], members: Node[]): Node[] {
  if (!members.some((member) => isObject(member.value))) return members;
  const byValue = groupBy([...members].reverse(), (member) => member.value);
  for (const item of items) if (isObject(item.value)) item.place = byValue.get(item.value)?.pop();
  const used = new Set(items.map((item) => item.place));
  return members.filter((member) => !used.has(member));
}

/** A schema or a hook may sort, filter, copy and convert the items that it loads. */
function linkItems(all: readonly ValueNode[], allMembers: Node[], guesses: GuessedLinks[]): void {
  const members = linkByObject(all, allMembers);
  const items = all.filter((item) => !item.place);
  if (items.length === members.length && items.every((item, at) => agree(item, members[at])))
    return items.forEach((item, at) => (item.place = members[at]));

  const marks = marksOf(items, members);
  // A string is not equal by chance, even if the load has converted others.
  const strings = [items, members].map(
    (all: TextPart[]) => new Set(all.map((node) => node.scalar)),
  );
  const markOf = (node: TextPart): string | undefined =>
    typeof node.scalar === "string" && strings.every((all) => all.has(node.scalar))
      ? `=${node.scalar}`
      : marks.get(node);
  const isInOrder =
    items.length === members.length &&
    items.every((item, at) => markOf(item) === markOf(members[at]));
  const byMark = groupBy(members, markOf);
  const linkGroup = (group: ValueNode[], candidates: Node[]): void => {
    group.forEach((item, at) => (item.place = candidates[at]));
    if (candidates.length > 1) guesses.push({ items: group, isInOrder });
  };
  for (const [mark, group] of groupBy(items, markOf)) linkGroup(group, byMark.get(mark) ?? []);
  const used = new Set(items.map((item) => item.place));
  const [unlinked, left] = [
    items.filter((item) => !item.place),
    members.filter((m) => !used.has(m)),
  ];
  if (unlinked.length === left.length) linkGroup(unlinked, left);
}

/** Whether a member has an item's scalars, in the same order. It may have other keys as well. */
export function agree(item: TextPart, member: TextPart): boolean {
  if (item.isScalar || member.isScalar) return Object.is(item.scalar, member.scalar);
  let at = 0;
  return item.children.every((child) => {
    const name = nameOf(child);
    while (at < member.children.length && nameOf(member.children[at]) !== name) at++;
    return at < member.children.length && agree(child, member.children[at++]);
  });
}

/** As `keyOf`, but also for the file, whose envelopes are not marked. */
function nameOf(node: TextPart): unknown {
  return node.key ?? node.child("key")?.scalar ?? null;
}

/** Whether a node is a `Date` within a dynamic value. */
function isDate(node: TextPart): boolean {
  const [tag] = (isEnvelope(node as ValueNode) ? node.children.at(-1)! : node).children;
  return !!tag && nameOf(tag) === "~Date";
}

function timeIn({ children, scalar }: TextPart): number {
  return children.length > 0
    ? timeIn(children.at(-1)!)
    : +new Date(typeof scalar === "number" ? scalar : `${scalar}`);
}

/**
 * A fingerprint of each loaded item and each member of the file, by which they are matched: its
 * scalars, less those that the load added or converted.
 */
function marksOf(items: readonly TextPart[], members: readonly TextPart[]): Map<TextPart, string> {
  // The items come first, so their dates are known by the time that the members' spellings are met.
  const datePaths = new Set<string>();
  const scalarsIn = (node: TextPart, path = ""): [path: string, entry: string][] => {
    if (isDate(node)) datePaths.add(path);
    if (datePaths.has(path)) return [[path, JSON.stringify([path, timeIn(node)])]];
    if (node.isScalar) return [[path, JSON.stringify([path, String(node.scalar)])]];
    return node.children.flatMap((child) =>
      child.isDeclared && !SHIFTING.includes(child.key)
        ? scalarsIn(child, `${path}/${nameOf(child) ?? child.index}`)
        : [],
    );
  };
  const scalars = new Map([...items, ...members].map((node) => [node, scalarsIn(node)]));
  const stored = groupBy(
    members.flatMap((member) => scalars.get(member)!),
    ([, entry]) => entry,
  );
  const isIntact = new Map<string, boolean>();
  for (const [path, entry] of items.flatMap((item) => scalars.get(item)!))
    isIntact.set(path, !!stored.get(entry)?.pop() && isIntact.get(path) !== false);
  return new Map(
    [...scalars].map(([node, all]) => [
      node,
      all
        .flatMap(([path, entry]) => (isIntact.get(path) ? [entry] : []))
        .sort()
        .join(),
    ]),
  );
}
