// `t.dynamic` and `t.schema` write nodes rather than values, so their objects are found afterwards.

import { isObject, isPlainObject } from "../core/errors.js";
import { type Fields, setField } from "../core/fields.js";
import { isTag } from "../types/dynamic/text-tags.js";
import type { Node, ValueNode } from "./node.js";

// Sharing can double the size of a copy at each level. Past these limits, objects stay shared.
const MAX_COPIES = 1 << 20;
const MAX_COPY_DEPTH = 200;

export function isDynamic(type: object | undefined): boolean {
  return (type as { name?: string } | undefined)?.name === "dynamic";
}

/** Outside JSON, each value lies in an envelope: `<value0><key>hp</key><number>1</number></value0>`. */
export function isEnvelope(node: ValueNode): boolean {
  return node.typeName === "dynamic";
}

/** The name of a node, or the key in it. */
export function keyOf(node: ValueNode): unknown {
  return (isEnvelope(node) ? node.child("key")?.scalar : undefined) ?? node.key;
}

function member(object: object, key: unknown): unknown {
  if (key === "~value") return object;
  if (key === "~Map" || key === "~Set") return [...(object as Iterable<unknown>)];
  return Object.getOwnPropertyDescriptor(object, key as string)?.value;
}

/** Whether a node has another scalar than an object has under the same key. */
function contradicts(outer: ValueNode, object: unknown): boolean {
  if (!isObject(object)) return false;
  const inner = (node: ValueNode): ValueNode => (isEnvelope(node) ? node.children.at(-1)! : node);
  return inner(outer).children.some((child) => {
    const key = keyOf(child) ?? child.index;
    const { isScalar, scalar } = inner(child);
    const own = isScalar ? member(object, key) : undefined;
    return isScalar && own !== undefined && typeof own === typeof scalar && own !== scalar;
  });
}

function identify(outer: ValueNode, value: unknown): void {
  const node = isEnvelope(outer) ? outer.children.at(-1)! : outer;
  outer.isDynamic = node.isDynamic = true;
  if (node.isScalar || node.children.some((child) => keyOf(child) === "~ref")) return;
  if (isObject(value)) outer.value = node.value = value;
  // A schema's `encode` may have reordered a list, and then an index says nothing.
  const isKnown =
    isObject(value) &&
    !(node.isList && node.children.some((item) => contradicts(item, member(value, item.index))));
  for (const child of node.children) {
    const key = node.isList ? child.index : keyOf(child);
    if (!child.type) identify(child, isKnown ? member(value, key) : undefined);
  }
}

/** Gives the nodes within dynamic values the objects that they stand for. */
export function identifyDynamic(nodes: readonly ValueNode[]): void {
  for (const node of nodes) if (isDynamic(node.type)) identify(node, node.value);
}

/** Whether a file has keys such as `~Date`. If not, another program may have to read it. */
export function hasTags(file: readonly Node[], hasEnvelopes: boolean): boolean {
  return file.some(({ key, scalar }) =>
    isTag(hasEnvelopes && key === "key" ? `${scalar}` : (key ?? "")),
  );
}

/** A copy of plain data in which no object occurs twice, except in a cycle. */
export function unshared<T>(root: T): T {
  const ancestors = new Map<object, object>();
  let count = 0;
  const copy = (value: unknown): unknown => {
    if (!isObject(value)) return value;
    if (Object.getPrototypeOf(value) === Date.prototype) return new Date(value as Date);
    const isData = Array.isArray(value) || isPlainObject(value);
    if (!isData || ancestors.has(value)) return ancestors.get(value) ?? value;
    if (ancestors.size > MAX_COPY_DEPTH || ++count > MAX_COPIES) return value;
    const result = Array.isArray(value)
      ? value.slice()
      : Object.create(Object.getPrototypeOf(value));
    ancestors.set(value, result);
    for (const [key, each] of Object.entries(value)) setField(result as Fields, key, copy(each));
    ancestors.delete(value);
    return result;
  };
  const result = copy(root) as T;
  return count > MAX_COPIES ? root : result;
}
