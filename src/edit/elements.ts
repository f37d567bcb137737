// The insides of XML elements.

import { isBlank, trimEnd } from "./gaps.js";
import type { Node, ValueNode } from "./node.js";

const ATTRIBUTE = /\s*([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')/g;
const MARKUP = /(<!--[^]*?-->|<\?[^]*?\?>)|<!\[CDATA\[[^]*?\]\]>/g;

export function attributesOf(tag: string): Map<string, string> {
  return new Map([...tag.matchAll(ATTRIBUTE)].map(([whole, name]) => [name, whole]));
}

/** The attributes of `source`, with those that the change has added, altered or removed. */
export function mergeAttributes(source: Node, saved: ValueNode, hasNewText: boolean): string {
  const former = saved.before?.source === source ? saved.before.open : "";
  if (saved.open === former && !(hasNewText && saved.open)) return source.open;
  const [before, after] = [attributesOf(former), attributesOf(saved.open)];
  if (hasNewText && after.has("xml:space")) before.delete("xml:space");
  const changed = new Map([...after].filter(([name, whole]) => before.get(name) !== whole));
  const kept = source.open.replace(ATTRIBUTE, (whole, name: string) => {
    const next = changed.get(name) ?? (before.has(name) && !after.has(name) ? "" : whole);
    changed.delete(name);
    return next;
  });
  return [...changed.values()].join("") + kept;
}

/** New text for an element, between the comments and the white space that its old text had. */
export function replaceText(old: string, text: string, preservesSpace: boolean): string {
  let before = "";
  let after = "";
  let hasText = false;
  const add = (piece: string): void => {
    if (hasText) after += piece;
    else before += piece;
  };
  const addText = (piece: string): void => {
    const start = piece.search(/[^ \t\r\n]/);
    if (!preservesSpace && !hasText) add(start < 0 ? piece : piece.slice(0, start));
    if (start >= 0) hasText = true;
    else if (!preservesSpace && hasText) add(piece);
    if (start >= 0 && !preservesSpace) add(piece.slice(trimEnd(piece).length));
  };
  let at = 0;
  for (const { 0: markup, 1: comment, index } of old.matchAll(MARKUP)) {
    addText(old.slice(at, index));
    if (comment) add(comment);
    else hasText = true;
    at = index + markup.length;
  }
  addText(old.slice(at));
  return isBlank(before + after) && (!hasText || text === "") ? text : before + text + after;
}
