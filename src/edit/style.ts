// How a file is laid out, which new text follows.

import { breaksLine, isBlank } from "./gaps.js";
import type { Node, TextPart, Tree } from "./node.js";
import type { SyntaxName } from "./scan.js";

export interface Style {
  readonly syntax: SyntaxName;
  readonly lineEnd: string;
  /** One level of indentation. */
  readonly unit: string;
  /** Between a name and its value. */
  readonly separator: string;
  /** In name = value: the brace of an object is on the line of its name. */
  readonly hugsBraces: boolean;
  /** An array of scalars takes one line. */
  readonly listsInLine: boolean;
  /** Between members on one line, and between them and their brackets. */
  readonly pad: string;
  readonly edges: { readonly array: string; readonly object: string };
}

/** Whether it is the root of name = value, without braces. */
export function isBare(node: TextPart): boolean {
  return !node.parent && node.label === "" && node.open === "" && !node.isScalar;
}

/** Whether its children have lines of their own. */
export function isBroken(node: Node): boolean {
  const { children } = node;
  if (isBare(node) && children.length < 2) return true;
  return children.length > 0 && (startsLine(children[0]) || startsLine(children.at(-1)!));
}

function startsLine(node: Node): boolean {
  return breaksLine(node.space);
}

/** `unit` is for a file that has nothing indented. */
export function styleOf(text: string, { nodes }: Tree, syntax: SyntaxName, unit: string): Style {
  const isNameValue = syntax === "nameValue";
  const filled = nodes.filter((node) => node.children.length > 0 && !isBare(node));
  const indented = filled.find(
    ({ children: [first], margin }) => startsLine(first) && first.margin.startsWith(margin),
  );
  const separator =
    nodes.find((node) => /^[ \t]?[:=][ \t]?$/.test(node.separator))?.separator ??
    { json: unit ? ": " : ":", nameValue: " = ", xml: "" }[syntax];
  const object = filled.find((node) => node.open === "{" && node.separator && isBroken(node));
  const list = filled.find((node) => node.open === "[" && node.children[0].isScalar);
  const inLine = nodes.find((node) => node.index > 0 && !startsLine(node) && isBlank(node.notes));
  const edge = (open: string): string =>
    filled.find((node) => node.open === open && !isBroken(node))?.children[0].space ??
    (isNameValue ? " " : "");
  return {
    syntax,
    lineEnd: /\r\n|\n|\r/.exec(text)?.[0] ?? "\n",
    unit: indented?.children[0].margin.slice(indented.margin.length) ?? unit,
    separator,
    hugsBraces: !!object && !breaksLine(object.separator),
    listsInLine: list ? !isBroken(list) : isNameValue,
    pad: isNameValue || (inLine?.space ?? separator).endsWith(" ") ? " " : "",
    edges: { array: edge("["), object: edge("{") },
  };
}
