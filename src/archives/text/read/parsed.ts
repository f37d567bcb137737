// A document as code outside the text archives sees it.

import type { InputLocation } from "../../../core/errors.js";
import type { ParsedDocument, ParsedKind, ParsedNode } from "../../../core/parsed.js";
import { childrenOf } from "./children.js";
import { type Document, NodeFlag, Kind, Slot } from "./document.js";

/** By `Kind`. */
export const PARSED_KINDS: readonly ParsedKind[] = [
  "object",
  "array",
  "string",
  "number",
  "boolean",
  "boolean",
  "null",
  "text",
];

export class NodeView implements ParsedNode {
  readonly kind: ParsedKind;

  constructor(
    private readonly document: Document,
    private readonly node: number,
  ) {
    this.kind = PARSED_KINDS[document.kind(node)];
  }

  get index(): number {
    return this.node / Slot.Count;
  }

  get source(): Uint8Array {
    return this.document.source;
  }

  get start(): number {
    return this.document.offset(this.node);
  }

  get end(): number {
    return this.document.tape[this.node + Slot.End] + (this.kind === "string" ? 1 : 0);
  }

  name(): string {
    return this.document.nameIfValid(this.node) ?? "\ufffd";
  }

  text(): string {
    return this.document.text(this.node);
  }

  *children(): Generator<ParsedNode> {
    for (const child of childrenOf(this.document, this.node))
      yield new NodeView(this.document, child);
  }

  child(name: string): ParsedNode | undefined {
    for (const child of childrenOf(this.document, this.node))
      if (this.document.hasName(child, name)) return new NodeView(this.document, child);
    return undefined;
  }

  location(): InputLocation {
    return this.document.location(this.node);
  }
}

/** Whether a double may not give these digits back: too many of them, or too large an integer. */
function mayBeRounded(source: Uint8Array, start: number, end: number): boolean {
  let digits = 0;
  let isInteger = true;
  for (let at = start; at < end && (source[at] | 0x20) !== 0x65; at++) {
    if (source[at] === 0x2e) isInteger = false;
    else if (source[at] > 0x30 || (source[at] === 0x30 && digits > 0)) digits++;
  }
  return digits > (isInteger ? 15 : 17);
}

export class DocumentView implements ParsedDocument {
  readonly root: ParsedNode;

  constructor(private readonly document: Document) {
    this.root = new NodeView(document, 0);
  }

  get size(): number {
    return this.document.after(0) / Slot.Count;
  }

  get hasComments(): boolean {
    return this.document.hasComments;
  }

  countUnread(): number {
    const { document } = this;
    let count = 0;
    for (let node = Slot.Count, end = document.after(0); node < end;) {
      if (document.tape[node] & NodeFlag.Read) node += Slot.Count;
      else [node, count] = [document.after(node), count + 1];
    }
    return count;
  }

  hasInexactNumber(): boolean {
    const { document } = this;
    const { tape, source } = document;
    for (let node = 0, last = document.after(0); node < last; node += Slot.Count) {
      if ((tape[node] & Kind.Mask) !== Kind.Number || !(tape[node] & NodeFlag.Read)) continue;
      const start = tape[node + Slot.Start];
      const end = tape[node + Slot.End];
      if (end - start < 16 || !mayBeRounded(source, start, end)) continue;
      if (String(Number(document.text(node))) !== document.text(node)) return true;
    }
    return false;
  }
}
