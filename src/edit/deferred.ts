// Deferred values lie apart from their owners, and only their order says whose they are.

import { groupBy } from "../core/group-by.js";
import { refusal } from "./draft.js";
import { type Node, type ValueNode, nodesByObject } from "./node.js";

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
function objectsIn(node: ValueNode): ValueNode[] {
  const nodes: ValueNode[] = [];
  const add = (each: ValueNode): unknown => (nodes.push(each), each.children.forEach(add));
  node.children.forEach(add);
  return [...nodesByObject(nodes).values()].filter((each) => !each.isList && !each.isScalar);
}

/** Refuses to move or remove objects that undeclared deferred values may belong to. */
export function checkDeferred(after: readonly ValueNode[]): void {
  for (const node of after) {
    const { before } = node;
    if (!before?.source || before.source.children.every((member) => member.isDeclared)) continue;
    const deferred = mayBeDeferred(before.source);
    // Deferred values lie at the root. Elsewhere, suspect them only if each item of a list has as many.
    const isOwner = ({ isList, children }: ValueNode): boolean =>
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
