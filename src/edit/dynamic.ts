// `t.dynamic` and `t.schema` write nodes rather than values, so their objects are found afterwards.

import { isObject } from "../core/errors.js";
import type { Saved } from "./node.js";

/** Outside JSON, each value lies in such a node, after its key if it has one. */
const ENVELOPE = "dynamic";

/** The name of a node, or the key in it. */
export function keyOf(node: Saved): unknown {
  return (node.typeName === ENVELOPE ? node.child("key")?.scalar : undefined) ?? node.key;
}

function member(object: object, key: unknown): unknown {
  if (key === "~value") return object;
  if (key === "~Map" || key === "~Set") return [...(object as Iterable<unknown>)];
  return Object.getOwnPropertyDescriptor(object, key as string)?.value;
}

function identify(outer: Saved, value: unknown): void {
  const node = outer.typeName === ENVELOPE ? outer.children.at(-1)! : outer;
  if (!isObject(value) || node.isScalar || node.children.some((c) => keyOf(c) === "~ref")) return;
  outer.value = node.value = value;
  for (const child of node.children)
    if (!child.type) identify(child, member(value, node.isList ? child.index : keyOf(child)));
}

/** Gives the nodes within dynamic values the objects that they stand for. */
export function identifyDynamic(nodes: readonly Saved[]): void {
  for (const node of nodes)
    if ((node.type as { name?: string })?.name === "dynamic") identify(node, node.value);
}
