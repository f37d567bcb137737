// Compares the nodes of values by what they hold.

import { isObject } from "../core/errors.js";
import { groupBy } from "../core/group-by.js";
import { isEnvelope, keyOf } from "./dynamic.js";
import { isIdName, isTagName } from "./id-name.js";
import { LOCKED, POINTER, type ValueNode, isBookkeeping, numbering } from "./node.js";

/** The node with an item's own fields, inside any pointer, optional or envelope. */
export function core(item: ValueNode): ValueNode {
  const { value, pointee, typeName } = item;
  if (pointee) return pointee;
  if (isEnvelope(item)) return item.children.at(-1)!;
  const inner = item.children.find((child) =>
    typeName === POINTER
      ? child.key === "data"
      : child.typeName === POINTER ||
        child.typeName === LOCKED ||
        (isObject(value) && child.value === value),
  );
  return inner ? core(inner) : item;
}

/** Two values of different classes, or different members of a union, are never one another. */
export function isSameKind(a: ValueNode, b: ValueNode): boolean {
  if (a.isScalar !== b.isScalar) return false;
  if (!isObject(a.value) || !isObject(b.value) || a.value === b.value) return true;
  return (
    isSameMember(a, b) && (a.typeName !== "class" || a.value.constructor === b.value.constructor)
  );
}

/** False if these are variants or unions that hold different members. */
export function isSameMember(a: ValueNode, b: ValueNode): boolean {
  if (a.member && b.member && !a.isList) return a.member === b.member;
  if (a.isDynamic) return !(hasOtherTag(a, b) && hasKeyBeyond(a, b) && hasUnknownKeys(core(a)));
  return a.typeName !== "std::variant" || a.children[0]?.text === b.children[0]?.text;
}

/** A schema does not show its unions. They are known by a string such as `kind` that has changed. */
export function hasOtherTag(a: ValueNode, b: ValueNode): boolean {
  const tagOf = (node: ValueNode): ValueNode | undefined =>
    core(node).children.find((field) => isText(field) && isTagName(`${keyOf(field)}`));
  const tag = a.isList ? undefined : tagOf(a);
  const other = tag && tagOf(b);
  return !!other && keyOf(tag) === keyOf(other) && core(tag).text !== core(other).text;
}

/** Whether `a` has a field that `b` lacks. */
export function hasKeyBeyond(a: ValueNode, b: ValueNode): boolean {
  const keys = new Set(core(b).children.map(keyOf));
  return core(a).children.some((field) => !keys.has(keyOf(field)));
}

/** Whether the file has members for an old node that it does not save. */
export function hasUnknownKeys({ source, children }: ValueNode): boolean {
  return !!source && source.children.length > children.filter((child) => child.place).length;
}

export class Contents {
  private readonly number = numbering();

  /** A number that is equal for nodes that hold the same, whatever their pointers point to. */
  of(node: ValueNode): number {
    if (node.content) return node.content;
    if (node.isScalar || node.pointee)
      return (node.content = this.number(node.pointee ? "*" : `=${node.text}`));
    let text = node.open[0] ?? "";
    for (const child of node.children)
      if (!isBookkeeping(child)) text += `${this.number(`.${child.key}`)}:${this.of(child)},`;
    return (node.content = this.number(text));
  }

  /** The fields of an item and of its bases, each under a text made of its name and content. */
  fields(item: ValueNode): Map<string, ValueNode> {
    const fields = new Map<string, ValueNode>();
    const add = (node: ValueNode, path: string): void => {
      let unnamed = 0;
      for (const child of node.children) {
        if (isBookkeeping(child)) continue;
        const name = path + (keyOf(child) ?? unnamed++);
        if (child.typeName === "cereal::base_class") add(child, `${name}.`);
        else fields.set(`${name}=${this.of(core(child))}`, child);
      }
    };
    add(core(item), "");
    return fields;
  }

  /** For each text of `fields`, the item that has it; `undefined` if several do. */
  owners(items: Iterable<ValueNode>): Map<string, ValueNode | undefined> {
    const owners = new Map<string, ValueNode | undefined>();
    for (const item of items) {
      for (const field of this.fields(item).keys())
        owners.set(field, owners.has(field) ? undefined : item);
    }
    return owners;
  }

  /** The field that identifies an item. */
  idField(item: ValueNode): ValueNode | undefined {
    for (const child of core(item).children) {
      const isBase = child.typeName === "cereal::base_class";
      const field = isBase ? this.idField(child) : isIdentifier(child) ? core(child) : undefined;
      if (field) return field;
    }
    return undefined;
  }

  /** The ids of the items, but for those that two objects have. */
  ids(items: readonly ValueNode[]): Map<ValueNode, number> {
    const idOf = (item: ValueNode): number | undefined => {
      const field = this.idField(item);
      return field && this.of(field);
    };
    const ids = new Map<ValueNode, number>();
    for (const [id, group] of groupBy(items, idOf))
      if (id && group.every((item) => core(item) === core(group[0])))
        for (const item of group) ids.set(item, id);
    return ids;
  }

  /**
   * Whether these are two objects with different ids. An id of null is none. An object that has lost
   * its id is another one, unless it is just the rest of the old one.
   */
  haveOtherIds(old: ValueNode, item: ValueNode): boolean {
    if (core(old).value === core(item).value) return false;
    const [a, b] = [this.idField(old), this.idField(item)];
    if (!a || a.method === "Null") return false;
    if (b) return this.of(a) !== this.of(b);
    const { equal, changed } = this.compare(old, item);
    return changed.length > 0 || equal.length === 0;
  }

  /** Whether a new object has the strings of an old one, whatever became of its other fields. */
  hasSameText(old: ValueNode, item: ValueNode): boolean {
    return !this.compare(old, item).changed.some(isText);
  }

  /**
   * Whether a new object is evidently an old one with some changes: its equal fields outweigh the
   * changed ones. Strings count double, and blank fields not at all.
   */
  isCopy(old: ValueNode, item: ValueNode): boolean {
    const { verdict, equal, changed } = this.compare(old, item);
    const pro = equal.reduce(
      (sum, field) => sum + (isTelling(field) ? 2 : isBlank(field) ? 0 : 1),
      0,
    );
    const texts = changed.filter(isText).length;
    return verdict ?? pro >= changed.length + (texts > 0 ? texts + 1 : 0);
  }

  /** Whether a new object is evidently not the old one: it has other strings, and nothing in common. */
  isAnother(old: ValueNode, item: ValueNode): boolean {
    const { verdict, equal, changed } = this.compare(old, item);
    if (verdict !== undefined) return !verdict;
    // A pointer seems changed whenever its object is, which may be this very one.
    const own = changed.filter((field) => !core(field).parent?.pointee);
    return own.length > 1 && own.some(isText) && equal.every(isBlank);
  }

  /** Sorts the fields of `item` by whether `old` has them too. Class or id may give a `verdict`. */
  private compare(
    old: ValueNode,
    item: ValueNode,
  ): { verdict: boolean | undefined; equal: ValueNode[]; changed: ValueNode[] } {
    const before = this.fields(old);
    const equal: ValueNode[] = [];
    const changed: ValueNode[] = [];
    for (const [field, node] of this.fields(item)) (before.has(field) ? equal : changed).push(node);
    const isOther = !isSameKind(core(old), core(item)) || changed.some(isIdentifier);
    return { verdict: isOther ? false : equal.some(isIdentifier) || undefined, equal, changed };
  }
}

function isIdentifier(field: ValueNode): boolean {
  if (!isIdName(`${keyOf(field)}`) || isBookkeeping(field)) return false;
  const { isScalar, children } = core(field);
  // A scalar may be wrapped, as in `{"~bigint": …}` and `{"$oid": …}`.
  return isScalar || (children.length === 1 && /^[~$](?!ref$)/.test(`${keyOf(children[0])}`));
}

/** Unlike a flag or a number, such a field is seldom equal by chance. */
export function isTelling(field: ValueNode): boolean {
  return (
    isIdentifier(field) || (!isBlank(field) && (isText(field) || core(field).children.length > 1))
  );
}

export function isText(field: ValueNode): boolean {
  return (isEnvelope(field) ? core(field) : field).method === "String";
}

/** Whether a field is zero, false, null or empty, as if nobody had set it. */
function isBlank(field: ValueNode): boolean {
  const { isScalar, scalar, value, type, children } = isEnvelope(field) ? core(field) : field;
  return isScalar ? !scalar : (!!type && !value) || children.length === 0;
}
