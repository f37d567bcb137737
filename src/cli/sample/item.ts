// A text file as a tree that keeps the order of keys, repeated names and the spelling of numbers.

import type { ParsedNode } from "../../core/parsed.js";
import { VERSION_TAG } from "../../core/versions.js";

/** In XML, which has only text, a scalar's kind is what it looks like. */
export type ItemKind = "object" | "array" | "string" | "number" | "boolean" | "null";

export interface Item {
  /** Empty in a JSON array. */
  readonly name: string;
  kind: ItemKind;
  readonly text: string;
  readonly children: Item[];
  /** Its index in the parsed document. Later items have higher ones. */
  readonly node: ParsedNode;
  readonly sample: Sample;
  /** XML's `type` attribute. */
  readonly cppType?: string | undefined;
  pointer?: Pointer;
}

/** What a stored pointer says. */
export interface Pointer {
  /** Unknown for a null polymorphic pointer, which has no wrapper. */
  readonly kind: "shared" | "unique" | "weak" | undefined;
  readonly isPolymorphic: boolean;
  /** The class of its object, unless that is exactly the declared one. */
  className?: string | undefined;
  /** Its object, wherever in the file that is stored. */
  target?: Item | undefined;
  /** The id that it refers to, if the file has no such object. */
  missing?: number;
}

export interface Sample {
  /** The file's name, for messages. */
  readonly label: string;
  readonly bytes: Uint8Array;
  readonly format: "json" | "xml" | "nameValue";
  root: Item;
  place(item: Item): string;
}

export function isNode({ kind }: Item): boolean {
  return kind === "object" || kind === "array";
}

export function childNamed(item: Item, name: string): Item | undefined {
  return item.children.find((child) => child.name === name);
}

export function tagOf(item: Item): Item | undefined {
  return item.kind === "object" ? childNamed(item, VERSION_TAG) : undefined;
}

/** The children but for the version tag. */
export function fieldsOf(item: Item): Item[] {
  return tagOf(item) ? item.children.filter(({ name }) => name !== VERSION_TAG) : item.children;
}

export function hasKeys({ kind, children }: Item, ...keys: string[]): boolean {
  return (
    kind === "object" &&
    children.length === keys.length &&
    children.every(({ name }, index) => name === keys[index])
  );
}

/** The item and all below it, in the order of the file. */
export function* walk(root: Item): Generator<Item> {
  const stack = [root];
  for (let item; (item = stack.pop());) {
    yield item;
    for (let index = item.children.length; index-- > 0;) stack.push(item.children[index]);
  }
}
