// What an archive stores only once, found anywhere in the document: the data of a pointer, a
// polymorphic name, a version tag. Nothing here runs while those come before their uses.

import { ArchiveError } from "../../../core/errors.js";
import { FIRST_SIGHT } from "../../../core/identity.js";
import { VERSION_TAG } from "../../../core/versions.js";
import { type Children, childrenOf } from "./children.js";
import { type Document, NodeFlag, Kind, Slot } from "./document.js";
import { Want, serves } from "./kinds.js";
import { ABSENT, looseName } from "./name-index.js";

function childNamed(document: Document, node: number, name: string): number {
  const end = document.after(node);
  for (let child = node + Slot.Count; child < end; child = document.after(child))
    if (document.hasName(child, name)) return child;
  return ABSENT;
}

/** The value of a node if that is a uint32, or else -1. */
function uint32At(document: Document, node: number): number {
  if (node === ABSENT || !(serves(document, node) & Want.Number)) return -1;
  const { tape } = document;
  // White space in XML aside, it has ten digits at most.
  if (tape[node + Slot.End] - tape[node + Slot.Start] > 1000) return -1;
  const value = Number(document.text(node));
  return value >>> 0 === value ? value : -1;
}

/** The nodes that define ids of one sort. It lies outside the JavaScript heap, like `NameIndex`. */
export class Definitions {
  // With a fixed factor, a file could hold ids that all share one chain.
  private readonly factor = (Math.random() * 2 ** 32) | 1;
  private readonly shift: number;
  /** Entries count from 1. For each hash the first, and for each entry the next. */
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  private readonly nodes: Int32Array;
  private readonly ids: Int32Array;

  constructor(
    private readonly document: Document,
    private readonly code: "pointer" | "polymorphic",
  ) {
    const end = document.after(0);
    let count = 0;
    for (let node = 0; node < end; node += Slot.Count) if (this.idOf(node) > 0) count++;
    this.shift = Math.clz32(count | 1);
    this.first = new Int32Array(2 ** (32 - this.shift));
    this.next = new Int32Array(count + 1);
    this.nodes = new Int32Array(count + 1);
    this.ids = new Int32Array(count + 1);
    for (let node = end - Slot.Count; count > 0; node -= Slot.Count) {
      const id = this.idOf(node);
      if (id <= 0) continue;
      this.nodes[count] = node;
      this.ids[count] = id;
      this.next[count] = this.first[this.hash(id)];
      this.first[this.hash(id)] = count--;
    }
  }

  /**
   * The node that defines `id`. A node whose content has been read is passed over: it was an
   * ordinary object whose fields only look like a definition.
   */
  find(id: number): number {
    const { document, code } = this;
    let found = ABSENT;
    for (let entry = this.first[this.hash(id)]; entry > 0; entry = this.next[entry]) {
      const node = this.nodes[entry];
      if (this.ids[entry] !== id || document.tape[this.content(node)] & NodeFlag.Read) continue;
      if (found === ABSENT) found = node;
      else if (code === "pointer" || this.name(node) !== this.name(found)) {
        const [a, b] = [found, node].map((each) => document.location(each));
        const places = `at line ${a.line}, column ${a.column}, and at line ${b.line}, column ${b.column}`;
        throw new ArchiveError(code, `${code} id ${id} is defined twice: ${places}`);
      }
    }
    return found;
  }

  /** The polymorphic name that a node defines. */
  name(node: number): string {
    return this.document.text(this.content(node));
  }

  private content(node: number): number {
    return childNamed(this.document, node, this.code === "pointer" ? "data" : "polymorphic_name");
  }

  /** The id that a node defines; 0 or less if it defines none. */
  private idOf(node: number): number {
    const { document } = this;
    const isPointer = this.code === "pointer";
    if (document.kind(node) !== Kind.Object) return 0;
    if (isPointer && !document.hasName(node, "ptr_wrapper")) return 0;
    const id = uint32At(document, childNamed(document, node, isPointer ? "id" : "polymorphic_id"));
    const content = id > FIRST_SIGHT ? this.content(node) : ABSENT;
    if (content === ABSENT || !(isPointer || serves(document, content) & Want.String)) return 0;
    return id - FIRST_SIGHT;
  }

  private hash(id: number): number {
    return Math.imul(id, this.factor) >>> this.shift;
  }
}

/**
 * The version of `open`, which has no tag, taken from the tagged nodes that have the same keys.
 * They must all agree, and one before the node `limit` must be unread, as when the load skipped the
 * first instance. An archive asks once for each type.
 */
export function versionOfLike(
  document: Document,
  open: Children,
  limit: number,
): number | undefined {
  const size = open.count();
  let version: number | undefined;
  let isUnread = false;
  for (let node = 0, end = document.after(0); node < end; node += Slot.Count) {
    if (document.kind(node) !== Kind.Object) continue;
    const tag = childNamed(document, node, VERSION_TAG);
    const stored = uint32At(document, tag);
    if (stored < 0 || !hasKeysOf(document, node, tag, open, size)) continue;
    if ((version ??= stored) !== stored) return undefined;
    isUnread ||= node < limit && !(document.tape[tag] & NodeFlag.Read);
  }
  return isUnread ? version : undefined;
}

function hasKeysOf(
  document: Document,
  node: number,
  tag: number,
  open: Children,
  size: number,
): boolean {
  for (const child of childrenOf(document, node)) {
    if (child !== tag && (size-- === 0 || open.first(looseName(document, child)) === ABSENT))
      return false;
  }
  return size === 0;
}
