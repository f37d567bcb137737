// Finds the node of the file that each part of the loaded value came from.

import { isObject } from "../core/errors.js";
import { FIRST_SIGHT } from "../core/identity.js";
import { VERSION_TAG } from "../core/versions.js";
import { keyOf } from "./dynamic.js";
import { type Node, type Saved, groupBy, nodesByObject } from "./node.js";
import { storedId } from "./pointers.js";

/** `saved` is what the loaded value saves as; `upgraded` has the classes that were stored older. */
export function link(saved: readonly Saved[], file: readonly Node[], upgraded: Set<object>): void {
  const byObject = nodesByObject(file);
  const holders = nodesByObject(saved);
  const pointers = new Map(
    file.filter((node) => storedId(node) > FIRST_SIGHT).map((node) => [storedId(node), node]),
  );
  const definition = (node: Saved): Node | undefined =>
    node.parent?.pointee === node
      ? pointers.get(storedId(node.parent.source) + FIRST_SIGHT)?.child("data")
      : undefined;
  saved[0].slot = file[0];
  for (const node of saved) {
    const { slot, value } = node;
    // A migration or a hook may have moved the object, and pointers are defined in any order.
    const isMoved = slot?.value !== value && holders.get(value) === node && node.parent;
    const source = (node.source = (isMoved && byObject.get(value)) || slot || definition(node));
    node.isUpgraded = (node.parent?.isUpgraded ?? false) || upgraded.has(node.versionKey!);
    if (source && node.children.length > 0) linkChildren(node, source);
  }
}

function linkChildren(node: Saved, source: Node): void {
  const members = source.children.filter((member) => member.isDeclared);
  if (node.isList)
    return linkItems(
      node.children,
      members.filter((member) => member.key !== VERSION_TAG),
    );
  if (node.children.every((child) => child.key === null && keyOf(child) !== null)) {
    // A schema may leave keys out, add some, or reorder them.
    const byKey = new Map(members.map((member) => [member.child("key")?.scalar, member]));
    for (const child of node.children) child.slot = byKey.get(keyOf(child));
    return;
  }
  members.sort((a, b) => a.rank - b.rank);
  const byName = groupBy(members.reverse(), (member) => member.key ?? member.name);
  const named = node.children.filter((child) => child.key !== null);
  for (const child of named) child.slot = byName.get(child.key!)?.pop();
  if (named.length === node.children.length) return;

  const used = new Set(named.map((child) => child.slot));
  const rest = members
    .reverse()
    .filter((member) => !used.has(member) && (!member.key || /^value\d+$/.test(member.key)));
  const unnamed = node.children.filter((child) => child.key === null);
  linkItems(unnamed, rest, true);
}

/** By value, since a hook may sort or filter what it loads; what is left, by position. */
function linkItems(items: readonly Saved[], members: Node[], mayLackSome = false): void {
  const isInPlace = (item: Saved, index: number): boolean =>
    Object.is(item.value, members[index].value);
  if (items.length !== members.length || !items.every(isInPlace)) {
    const byValue = groupBy([...members].reverse(), (member) => member.value);
    for (const item of items) {
      const isTelling = isObject(item.value) || (!mayLackSome && item.value !== undefined);
      if (isTelling) item.slot = byValue.get(item.value)?.pop();
    }
  }
  const used = new Set(items.map((item) => item.slot));
  const left = members.filter((member) => !used.has(member));
  const unlinked = items.filter((item) => !item.slot);
  if (mayLackSome || unlinked.length === left.length)
    unlinked.forEach((item, index) => (item.slot = left[index]));
}
