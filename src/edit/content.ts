// Compares saved nodes by what they hold.

import { isObject } from "../core/errors.js";
import { POINTER, type Saved, isBookkeeping, numbering } from "./node.js";

/** Names of fields that tell one item from another. */
const IDENTIFIER = /^_?(?:id|uuid|guid|key)_?$/i;

/** The node with an item's own fields, inside any pointer or optional. */
export function core(item: Saved): Saved {
  const { value, pointee, typeName } = item;
  if (pointee) return pointee;
  const inner = item.children.find((child) =>
    typeName === POINTER
      ? child.key === "data"
      : child.typeName === POINTER ||
        child.typeName === "locked_ptr" ||
        (isObject(value) && child.value === value),
  );
  return inner ? core(inner) : item;
}

/** Two values of different classes, or different members of a union, are never one another. */
export function isSameKind(a: Saved, b: Saved): boolean {
  if (a.isScalar !== b.isScalar) return false;
  if (!isObject(a.value) || !isObject(b.value) || a.value === b.value) return true;
  if (a.typeName === "std::variant") return a.children[0]?.text === b.children[0]?.text;
  return a.typeName !== "class" || a.value.constructor === b.value.constructor;
}

export class Contents {
  private readonly number = numbering();

  /** Equal for nodes that hold the same, whatever their pointers point to. */
  of(node: Saved): number {
    if (node.isScalar) return (node.content ||= this.number(`=${node.text}`));
    if (node.pointee) return (node.content ||= this.number("*"));
    return (node.content ||= this.number(node.open[0] + this.parts(node).join()));
  }

  /** One text for each field of an item, with those of its bases. */
  fields(item: Saved): Map<string, Saved> {
    const fields = new Map<string, Saved>();
    const add = (node: Saved, path: string): void => {
      let unnamed = 0;
      for (const child of node.children) {
        if (isBookkeeping(child)) continue;
        const name = path + (child.key ?? unnamed++);
        if (child.typeName === "cereal::base_class") add(child, `${name}.`);
        else fields.set(`${name}=${this.of(core(child))}`, child);
      }
    };
    add(core(item), "");
    return fields;
  }

  /** Whether a new object is evidently an old one with some changes. */
  isCopy(old: Saved, item: Saved): boolean {
    if (this.of(core(old)) === this.of(core(item))) return true;
    const { equal, count, isSame } = this.compare(old, item);
    return (
      isSame ?? (equal.length * 2 > count || (equal.length * 2 === count && equal.some(isTelling)))
    );
  }

  /** Whether a new object is evidently not the old one. */
  isAnother(old: Saved, item: Saved): boolean {
    const { equal, count, isSame, hasText } = this.compare(old, item);
    return !(isSame ?? !(count > 1 && hasText && equal.length === 0));
  }

  private compare(
    old: Saved,
    item: Saved,
  ): { equal: Saved[]; count: number; hasText: boolean; isSame: boolean | undefined } {
    const [before, after] = [this.fields(old), this.fields(item)];
    const equal = [...after].filter(([field]) => before.has(field)).map(([, node]) => node);
    const identifier = [...after].find(([, node]) => isIdentifier(node));
    return {
      equal,
      count: Math.max(before.size, after.size),
      hasText: [...after.values()].some((node) => node.method === "String"),
      isSame: isSameKind(core(old), core(item)) && identifier && before.has(identifier[0]),
    };
  }

  private parts(node: Saved): string[] {
    const parts: string[] = [];
    for (const child of node.children)
      if (!isBookkeeping(child)) parts.push(`${JSON.stringify(child.key)}${this.of(child)}`);
    return parts;
  }
}

function isIdentifier(field: Saved): boolean {
  return field.isScalar && IDENTIFIER.test(field.key ?? "");
}

/** Unlike a flag or a number, such a field is seldom equal by chance. */
export function isTelling(field: Saved): boolean {
  if (isIdentifier(field)) return true;
  return field.method === "String" ? field.scalar !== "" : core(field).children.length > 1;
}
