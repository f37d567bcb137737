// A list that reads the same from both ends does not show whether a schema or a hook has reversed it.
// Loading the file with one scalar of its first item altered does.

import { core } from "./content.js";
import { type DraftNode, keep } from "./draft.js";
import { isEnvelope } from "./dynamic.js";
import { type Node, type ValueNode, isBookkeeping } from "./node.js";

/** The text of another value of the same kind. */
function otherText({ scalar, text }: Node): string | undefined {
  if (typeof scalar === "boolean") return `${!scalar}`;
  if (typeof scalar === "number") return `${scalar + 1}`;
  return typeof scalar === "string" ? text.replace(/^["']?/, "$&x") : undefined;
}

/** The first scalar in an old node that the file has, and that can be altered. */
export function probeIn(old: ValueNode): ValueNode | undefined {
  if (isBookkeeping(old)) return undefined;
  if (old.isScalar) return old.source?.isScalar && otherText(old.source) ? old : undefined;
  for (const child of isEnvelope(old) ? [core(old)] : old.children) {
    const probe = probeIn(child);
    if (probe) return probe;
  }
  return undefined;
}

/** The whole file, with another value for `scalar`. */
export function alteredAt(scalar: Node): DraftNode {
  const path: number[] = [];
  let node = scalar;
  for (; node.parent; node = node.parent) path.push(node.index);
  const root = keep(node);
  path.reduceRight((draft, index) => draft.children[index], root).text = otherText(scalar);
  return root;
}
