// Pieces of JavaScript, broken into lines as Prettier breaks them.

import { printable } from "../terminal.js";
import {
  type Doc,
  group,
  hardLine,
  ifBroken,
  indent,
  join,
  line,
  remark,
  softLine,
} from "./doc.js";

export function isIdentifier(name: string): boolean {
  return /^[\p{L}$_][\p{L}\p{Nd}$_]*$/u.test(name) && !/[\u{10000}-\u{10ffff}\u2e2f]/u.test(name);
}

export function quote(text: string): string {
  const mark = text.split('"').length > text.split("'").length ? "'" : '"';
  return mark + printable(text.replaceAll("\\", "\\\\").replaceAll(mark, `\\${mark}`)) + mark;
}

export function keyOf(name: string): string {
  // Written any other way, this one would set the prototype.
  if (name === "__proto__") return '["__proto__"]';
  return isIdentifier(name) || /^(0|[1-9]\d{0,14})$/.test(name) ? name : quote(name);
}

export function list(open: string, items: readonly Doc[], close: string, comma = ","): Doc {
  if (items.length === 0) return open + close;
  const edge = open === "{" ? line : softLine;
  return group(open, indent(edge, join([",", line], items)), ifBroken(comma), edge, close);
}

export function callOf(callee: string, ...args: Doc[]): Doc {
  return [callee, list("(", args, ")")];
}

export function block(lines: readonly Doc[]): Doc {
  return lines.length === 0 ? "{}" : ["{", indent(hardLine, join(hardLine, lines)), hardLine, "}"];
}

/** `left = value` or `left: value`. */
export function assign(left: Doc, operator: ":" | " =", value: Doc): Doc {
  const isShortKey = operator === ":" && typeof left === "string" && left.length <= 3;
  if (isShortKey) return [left, ": ", value];
  const isRigid = typeof value === "string";
  return isRigid
    ? group(left, operator, group(indent(line, value)))
    : group(left, operator, group(indent(line)), value);
}

export interface Entry {
  readonly name: string;
  readonly value: Doc;
  readonly doubt?: string | undefined;
}

/** An object literal with a line for each property. */
export function objectOf(entries: readonly Entry[]): Doc {
  return block(
    entries.map(({ name, value, doubt }) => [assign(keyOf(name), ":", value), ",", remark(doubt)]),
  );
}

/** An object literal on one line, if it fits. */
export function smallObject(entries: readonly (readonly [string, Doc])[]): Doc {
  return list(
    "{",
    entries.map(([name, value]) => assign(keyOf(name), ":", value)),
    "}",
  );
}
