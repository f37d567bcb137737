// Pieces of code. The layout is fixed: each statement and each field has one line, however long.

import { printable } from "../terminal.js";

// These enclose what only TypeScript reads. `quote` escapes them, so no literal holds one.
const TYPES_BEGIN = "\x01";
const TYPES_END = "\x02";

/** Marks code that the JavaScript form of the module leaves out. */
export function typed(code: string): string {
  return TYPES_BEGIN + code + TYPES_END;
}

export function asTypeScript(marked: string): string {
  return marked.replaceAll(TYPES_BEGIN, "").replaceAll(TYPES_END, "");
}

export function asJavaScript(marked: string): string {
  return marked.replace(new RegExp(`${TYPES_BEGIN}[^]*?${TYPES_END}`, "g"), "");
}

export function isIdentifier(name: string): boolean {
  return /^[\p{L}$_][\p{L}\p{Nd}$_]*$/u.test(name) && !/[\u{10000}-\u{10ffff}\u2e2f]/u.test(name);
}

export function quote(text: string): string {
  return `"${printable(text.replace(/["\\]/g, "\\$&"))}"`;
}

export function keyOf(name: string): string {
  // Written any other way, this one would set the prototype.
  if (name === "__proto__") return '["__proto__"]';
  return isIdentifier(name) || /^(0|[1-9]\d{0,14})$/.test(name) ? name : quote(name);
}

/** A comment for the end of a line. */
export function remark(text: string | undefined): string {
  return text ? ` // ${text}` : "";
}

export function lines(...parts: string[]): string {
  return parts.join("\n");
}

export function indent(code: string): string {
  return code.replace(/^(?=.)/gm, "  ");
}

export function block(statements: readonly string[]): string {
  return statements.length === 0 ? "{}" : lines("{", indent(statements.join("\n")), "}");
}

export interface Entry {
  readonly name: string;
  readonly value: string;
  readonly doubt?: string | undefined;
}

/** An object literal with a line for each property. */
export function objectOf(entries: readonly Entry[]): string {
  return block(
    entries.map(({ name, value, doubt }) => `${keyOf(name)}: ${value},${remark(doubt)}`),
  );
}

/** An object literal on one line. */
export function inlineObjectOf(entries: readonly Entry[]): string {
  const properties = entries.map(({ name, value }) => `${keyOf(name)}: ${value}`);
  return properties.length === 0 ? "{}" : `{ ${properties.join(", ")} }`;
}
