// Which member of the file each member of a changed container replaces, and in what order they stand.

import { groupBy } from "../core/group-by.js";
import { type DraftNode, keep } from "./draft.js";
import { type Node, type ValueNode } from "./node.js";

/** Whether each number is above the one before. Negative numbers are skipped. */
export function isRising(numbers: readonly number[]): boolean {
  let last = -1;
  return numbers.every((number) => number < 0 || last < (last = number));
}

/** For the children of `node`, in their order, the members of `source` whose places they take. */
export function placesOf(node: ValueNode, before: ValueNode, source: Node): Map<ValueNode, Node> {
  const children = node.children.filter((child) => !child.isVersionTag);
  const taken = new Set<Node | undefined>([undefined]);
  const take = (member: Node | undefined): Node | undefined =>
    taken.size < taken.add(member).size ? member : undefined;
  let olds: Map<string | null, ValueNode[]> | undefined;
  let places = children.map((child) => {
    let old = child.before?.parent === before ? child.before : undefined;
    // Comments on a field stay with the field, and those on an item with the item.
    if (!node.isList && child.key !== null && old?.key !== child.key) {
      const namesakes = (olds ??= groupBy(before.children, (each) => each.key)).get(child.key);
      if (namesakes?.length === 1) [old] = namesakes;
    }
    return take(old?.place);
  });

  // A field that was not saved before may be in the file all the same, as a null or a default.
  if (!node.isList && places.includes(undefined)) {
    const free = source.children.filter((member) => !taken.has(member));
    const byName = groupBy(free.reverse(), (member) => member.name);
    places = children.map(
      ({ key, name }, at) => places[at] ?? (key === null ? undefined : byName.get(name)?.pop()),
    );
  }
  const found = new Map<ValueNode, Node>();
  places.forEach((place, at) => place && found.set(children[at], place));
  return found;
}

/**
 * Orders the members of a changed container. Those for which `stays` is true do not move. A draft that
 * replaces a member stands where that did, or, without `keepsOrder`, the drafts fill those positions
 * in their own order. A new draft follows the one that is saved before it.
 */
export function arrange(
  source: Node,
  drafts: readonly DraftNode[],
  places: Map<ValueNode, Node>,
  keepsOrder: boolean,
  stays: (member: Node) => boolean,
): DraftNode[] {
  const indexes = [...places.values()].map((place) => place.index);
  if (!keepsOrder) indexes.sort((a, b) => a - b);
  const starts = new Array<number | undefined>(source.children.length);
  let count = 0;
  drafts.forEach((draft, at) => places.has(draft.saved!) && (starts[indexes[count++]] = at));

  const members: DraftNode[] = [];
  const addNew = (at: number): void => {
    while (at < drafts.length && !places.has(drafts[at].saved!)) members.push(drafts[at++]);
  };
  let hasBegun = false;
  for (const member of source.children) {
    const start = starts[member.index];
    if (start === undefined && stays(member)) {
      members.push(Object.assign(keep(member), { rank: -1 }));
      continue;
    }
    if (!hasBegun) addNew(0);
    hasBegun = true;
    if (start === undefined) continue;
    members.push(drafts[start]);
    addNew(start + 1);
  }
  if (!hasBegun) addNew(0);
  return members.slice();
}
