// What the file has for a value beyond what the value saves as. It must stay with that value.

import { VERSION_TAG } from "../core/versions.js";
import { attributesOf } from "./elements.js";
import {
  type Node,
  POINTER,
  type ValueNode,
  groupBy,
  isBookkeeping,
  isPolymorphic,
} from "./node.js";

function commentsOn(member: Node): string {
  return (member.notes + member.beforeComma + member.trail).trim();
}

/** All that a member says, without its layout. */
export function textOf(node: Node): string {
  const inside = node.children.map((child) => child.label + commentsOn(child) + textOf(child));
  return `${node.open}${node.text}${(node.head + node.tail).trim()}(${inside.join()})`;
}

/** The comments, attributes and undeclared members of an old node; empty if it has none. */
export function extrasOf(old: ValueNode, skips: (old: ValueNode) => boolean): string {
  const { place, source } = old;
  let extras = place ? commentsOn(place) : "";
  if (!source || skips(old)) return extras;
  if (!source.isScalar) extras += (source.head + source.tail).trim();
  else if (source.text.includes("<!--") && source.text !== old.text) extras += source.text;
  const declared = attributesOf(old.open);
  for (const [name, whole] of attributesOf(source.open)) if (!declared.has(name)) extras += whole;

  const saved = new Set(old.children.map((child) => child.place));
  // A schema reads the keys that it does not know, and leaves them out.
  const keepsRead = !old.isUpgraded && old.typeName !== POINTER && !isPolymorphic(old);
  for (const member of source.children) {
    extras += member.heading;
    const isKnown = keepsRead ? saved.has(member) : member.isDeclared;
    if (
      !isKnown &&
      !member.isNamed(VERSION_TAG) &&
      !(old.typeName === "dynamic" && member.isDeclared)
    )
      extras += member.label + textOf(member);
  }
  for (const child of old.children) {
    const inner = extrasOf(child, skips);
    if (inner) extras += `${child.key}(${inner})`;
  }
  return extras;
}

/** How the file spells the scalars of an old node, and in XML its name, if that is no `value0`. */
export function spellingOf(old: ValueNode): string {
  const { source, children } = old;
  if (!source || isBookkeeping(old)) return "";
  const name = source.name.replace(/^value\d+$/, "");
  return name + (source.isScalar ? `=${source.text.trim()};` : children.map(spellingOf).join(""));
}

/** Whether a number would not come back as the file has it: it has too many digits, or is -0. */
function isIrregular({ method, scalar, text }: Node): boolean {
  if (method !== "Float") return false;
  if (text.length < 16) return Object.is(scalar, -0);
  if (/^\s*-?\d+\s*$/.test(text)) return !Number.isSafeInteger(scalar);
  return text.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "").length > 17;
}

/** The numbers of the file that a save would alter. They keep their digits wherever they go. */
export class IrregularNumbers {
  private readonly byValue = new Map<unknown, Node[]>();

  constructor(file: readonly Node[]) {
    for (const [value, nodes] of groupBy(file.filter(isIrregular), (node) => node.scalar)) {
      const spellings = groupBy(nodes, (node) => (value === 0 ? "" : digitsOf(node)));
      this.byValue.set(
        value,
        [...spellings.values()].map(([first]) => first),
      );
    }
  }

  /** The numbers that loaded as what a node holds, one for each spelling. */
  like(node: ValueNode): readonly Node[] {
    const [tag] = node.children;
    const isMinusZero = node.isDynamic && tag?.key === "~number" && tag.scalar === "-0";
    const isNumber = node.method === "Float" && node.scalar !== 0;
    return (isMinusZero || isNumber ? this.byValue.get(node.scalar ?? 0) : undefined) ?? [];
  }

  /** Whether a node holds a number that several different ones of the file loaded as. */
  isAmbiguous(node: ValueNode): boolean {
    return this.like(node).length > 1 || node.children.some((child) => this.isAmbiguous(child));
  }
}

export function digitsOf(number: Node): string {
  return number.text.replace(/<!--[^]*?-->/g, "").trim();
}
