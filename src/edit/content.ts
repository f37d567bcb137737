// Compares saved nodes by what they hold.

import { isObject } from "../core/errors.js";
import { POINTER, type Saved, groupBy, isBookkeeping, numbering } from "./node.js";

/** Names of fields that tell one item from another. */
const IDENTIFIER = /^_?(?:id|uuid|guid)_?$/i;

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
  return (
    isSameMember(a, b) && (a.typeName !== "class" || a.value.constructor === b.value.constructor)
  );
}

/** False if these are variants or unions that hold different members. */
export function isSameMember(a: Saved, b: Saved): boolean {
  return a.typeName !== "std::variant" || a.children[0]?.text === b.children[0]?.text;
}

type Holders = Map<string, Saved | undefined>;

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

  /** For each field of the items, the one that has it; `undefined` if several do. */
  holders(items: Iterable<Saved>): Holders {
    const holders: Holders = new Map();
    for (const item of items) {
      for (const field of this.fields(item).keys())
        holders.set(field, holders.has(field) ? undefined : item);
    }
    return holders;
  }

  /** The ids of those items that have one that no other has. */
  ids(items: readonly Saved[]): Map<Saved, string> {
    const idOf = (item: Saved): string | undefined =>
      [...this.fields(item)].find(([, field]) => isIdentifier(field))?.[0];
    const ids = new Map<Saved, string>();
    for (const [id, group] of groupBy(items, idOf))
      if (id && group.every((item) => core(item) === core(group[0])))
        for (const item of group) ids.set(item, id);
    return ids;
  }

  /** Whether a new object has the text of an old one, whatever became of its other fields. */
  hasSameText(old: Saved, item: Saved): boolean {
    return !this.compare(old, item).changed.some(isText);
  }

  /** Whether a new object is evidently an old one with some changes: more speaks for it than against. */
  isCopy(old: Saved, item: Saved): boolean {
    const { verdict, equal, changed } = this.compare(old, item);
    const pro = equal.reduce(
      (sum, field) => sum + (isTelling(field) ? 2 : isBlank(field) ? 0 : 1),
      0,
    );
    const texts = changed.filter(isText).length;
    return verdict ?? pro >= changed.length + (texts > 0 ? texts + 1 : 0);
  }

  /** Whether a new object is evidently not the old one: it has other text, and nothing in common. */
  isAnother(old: Saved, item: Saved): boolean {
    const { verdict, equal, changed } = this.compare(old, item);
    if (verdict !== undefined) return !verdict;
    // A pointer seems changed whenever its object is, which may be this very one.
    const own = changed.filter((field) => !core(field).parent?.pointee);
    return own.length > 1 && own.some(isText) && equal.every(isBlank);
  }

  /** The fields of `item` by whether `old` has them; and, if class or id tell, whether it is `old`. */
  private compare(
    old: Saved,
    item: Saved,
  ): { verdict: boolean | undefined; equal: Saved[]; changed: Saved[] } {
    const before = this.fields(old);
    const equal: Saved[] = [];
    const changed: Saved[] = [];
    for (const [field, node] of this.fields(item)) (before.has(field) ? equal : changed).push(node);
    const isOther = !isSameKind(core(old), core(item)) || changed.some(isIdentifier);
    return { verdict: isOther ? false : equal.some(isIdentifier) || undefined, equal, changed };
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
  return isText(field) ? field.scalar !== "" : !isBlank(field) && core(field).children.length > 1;
}

function isText(field: Saved): boolean {
  return field.method === "String";
}

/** What a field has that nobody has set. */
function isBlank(field: Saved): boolean {
  const { value, type, children } = field;
  return field.isScalar ? !field.scalar : (!!type && !value) || children.length === 0;
}
