// Tells a person's layout of JSON from ours.

import { JSONInputArchive } from "../../archives/json/input.js";
import { KeepingOutputArchive } from "../../archives/json/keeping-output.js";
import { defaultIndent } from "../../archives/json/printer.js";
import { MemorySink } from "../../core/io.js";
import type { ParsedNode } from "../../core/parsed.js";
import { isSameData } from "../storage/contract.js";

// Keeping a layout takes an edit, which is many times slower than a save. So it is done only where a
// person may have made one: on several lines, and in no more bytes than this.
const LARGEST_LAYOUT = 1 << 14;

export function mayHaveLayout(bytes: Uint8Array): boolean {
  return bytes.length <= LARGEST_LAYOUT && bytes.includes(0x0a);
}

function spellingOf({ source, start, end }: ParsedNode): Uint8Array {
  return source.subarray(start, end);
}

/** Whether `saved` has every child of `stored`, in the same order and spelling. It may have more. */
function isWithin(stored: ParsedNode, saved: ParsedNode): boolean {
  if (stored.kind !== saved.kind) return false;
  if (stored.kind !== "object" && stored.kind !== "array")
    return isSameData(spellingOf(stored), spellingOf(saved));
  const others = [...saved.children()];
  let next = 0;
  return [...stored.children()].every((child) => {
    while (stored.kind === "object" && next < others.length && others[next].name() !== child.name())
      next++;
    return next < others.length && isWithin(child, others[next++]);
  });
}

/** Whether the text is spaced as we write it, and is spelled and ordered as in `saved`, if given. */
export function hasOurLayout(
  bytes: Uint8Array,
  root: ParsedNode,
  saved: Uint8Array | undefined,
  options: { indent?: number | string; plain?: boolean },
): boolean {
  const sink = new MemorySink();
  const indent = options.indent ?? defaultIndent(options.plain);
  const ar = new KeepingOutputArchive(sink, { indent, plain: true });
  ar.copy(root);
  ar.close();
  if (!isSameData(bytes, sink.bytes())) return false;
  return (
    !saved || isWithin(root, new JSONInputArchive(saved, { plain: true }).parsedDocumentView.root)
  );
}
