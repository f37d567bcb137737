// Objects that the changed value lets go of, and that undeclared pointers still point to.

import { objectNumber } from "../archives/text/read/links.js";
import { refusal } from "./draft.js";
import { type Node, type ValueNode } from "./node.js";
import { storedId } from "./pointers.js";
import type { RecordedSave } from "./saver.js";

/** The data of the loaded objects that undeclared pointers point to as well. */
export function sharedWithUndeclared(
  saved: readonly ValueNode[],
  file: readonly Node[],
): ValueNode[] {
  const idOf = (pointer: Node | undefined): number => objectNumber(storedId(pointer));
  const ids = new Set(file.filter((node) => !node.isDeclared && idOf(node) > 0).map(idOf));
  if (ids.size === 0) return [];
  return saved.filter(
    (node) =>
      node.parent?.pointee === node &&
      node.value === node.source?.value &&
      ids.has(idOf(node.source?.parent)),
  );
}

/** Refuses an orphan that defers values: nothing says where they belong among the other deferred ones. */
export function checkOrphans(
  shared: readonly ValueNode[],
  before: readonly ValueNode[],
  after: RecordedSave,
): void {
  const owners = new Set(before.map((node) => node.owner));
  if (shared.length === 0 || owners.size === 1) return;
  const end = after.orphans ? after.nodes.indexOf(after.orphans) : undefined;
  const kept = new Set(after.nodes.slice(0, end).map((node) => node.before));
  const defers = (node: ValueNode): boolean =>
    (node.value !== undefined && owners.has(node.value)) || node.children.some(defers);
  const orphan = shared.find((data) => !kept.has(data) && defers(data));
  if (!orphan) return;
  const reason =
    "this object defers values, and only undeclared pointers would hold it; declare them";
  throw refusal("pointer", orphan.source, reason);
}
