// Without options, the value is the root's first object. Something in the file must bear that out.

import type { UnknownType } from "../core/type.js";
import { refusal } from "./draft.js";
import type { Node, ValueNode } from "./node.js";
import type { SyntaxName } from "./scan.js";

/** Whether the type found a field that it asks for. A record takes whatever keys there are. */
function hasOwnField({ type }: ValueNode, source: Node): boolean {
  const isRecord = (type as UnknownType | undefined)?.description.kind === "record";
  return !isRecord && source.children.some((member) => member.isDeclared);
}

/** `root` is that of the loaded value, and `givenName` the option `name`. */
export function checkRoot(
  root: ValueNode,
  givenName: string | undefined,
  syntax: SyntaxName,
): void {
  const value = root.children[0];
  const source = value?.source;
  if (root.type || givenName !== undefined || !source || value.isList || source.isScalar) return;
  if (source.parent?.open === "[" || source.isNamed("value0") || hasOwnField(value, source)) return;
  const isAllRead = (node: Node | undefined): boolean =>
    !!node?.children.every((member) => member.isDeclared);
  if (isAllRead(source) && isAllRead(source.parent)) return;
  const name = JSON.stringify(source.name);
  const whole = syntax === "json" ? "plain: true or inline: true" : "inline: true";
  const reason = `nothing shows whether the value is the whole document or only ${name}; pass ${whole}, or name: ${name}`;
  throw refusal("misuse", undefined, reason);
}
