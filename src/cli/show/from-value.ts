// The tree of a value that a types module has loaded.

import { isObject, isPlainObject, tagOf } from "../../core/errors.js";
import { type Branch, type Limits, type TreeNode, keyText, stringLeaf } from "./tree.js";

function leafText(value: unknown): string | undefined {
  if (!isObject(value)) return Object.is(value, -0) ? "-0" : String(value);
  if (tagOf(value) === "Date") return (value as Date).toJSON() ?? "Invalid Date";
  return ["RegExp", "URL", "Error"].includes(tagOf(value)) ? String(value) : undefined;
}

export function treeOfValue(value: unknown, limits: Limits): TreeNode {
  if (typeof value === "string") return stringLeaf(value, limits);
  const text = leafText(value);
  if (text !== undefined) return { text, colour: value == null ? "faint" : "yellow" };

  const object = value as object;
  const tag = tagOf(object);
  const branch = (
    isList: boolean,
    size: number,
    at: (index: number) => [string | undefined, unknown],
  ): Branch => ({
    title: isPlainObject(object) || tag === "Array" ? "" : (object.constructor?.name ?? ""),
    isList,
    size,
    identity: object,
    at(index) {
      const [key, child] = at(index);
      return [key, treeOfValue(child, limits)];
    },
  });
  const list = (items: ArrayLike<unknown>): Branch =>
    branch(true, items.length, (index) => [undefined, items[index]]);

  if (tag === "Set") return list([...(object as Set<unknown>)]);
  if (tag === "Map") {
    const entries = [...(object as Map<unknown, unknown>)];
    if (entries.some(([key]) => isObject(key))) return list(entries);
    const keyOf = (key: unknown): string =>
      typeof key === "string" ? JSON.stringify(key) : String(key);
    return branch(true, entries.length, (index) => [keyOf(entries[index][0]), entries[index][1]]);
  }
  if (tag === "ArrayBuffer") return list(new Uint8Array(object as ArrayBuffer));
  if (tag === "DataView") {
    const { buffer, byteOffset, byteLength } = object as DataView;
    return list(new Uint8Array(buffer, byteOffset, byteLength));
  }
  if (tag === "Array" || ArrayBuffer.isView(object)) return list(object as unknown[]);
  const fields = Object.entries(object).filter(([, field]) => field !== undefined);
  return branch(false, fields.length, (index) => [keyText(fields[index][0]), fields[index][1]]);
}
