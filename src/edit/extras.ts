// What the file has for a value beyond what the value saves as. It must stay with that value.

import { VERSION_TAG } from "../core/versions.js";
import { attributesOf } from "./elements.js";
import { type Node, POINTER, type ValueNode, isBookkeeping, isPolymorphic } from "./node.js";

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
  return (old.place ? commentsOn(old.place) : "") + extrasWithin(old, skips);
}

/** The same without the comments around it, which stay with a field whatever that holds. */
export function extrasWithin(old: ValueNode, skips: (old: ValueNode) => boolean): string {
  const { source } = old;
  if (!source || skips(old)) return "";
  let extras = "";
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
