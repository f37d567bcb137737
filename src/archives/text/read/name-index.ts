import { type Document, NodeFlag, Name, Slot } from "./document.js";

export const ABSENT = -1;

/** Stands for a name that cannot be decoded. Real names are hardly ever half a surrogate pair. */
export const NO_TEXT = "\ud800";

/** A name for comparing only: a key that nothing reads need not be text. */
export function looseName(document: Document, node: number): string {
  return document.nameIfValid(node) ?? NO_TEXT;
}

/** A name without its case and its visible and invisible spaces. */
export function fold(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s\p{Cf}]/gu, "");
}

function mix(hash: number, code: number): number {
  if (code === 0x20) return hash;
  const product = Math.imul(hash ^ (code >= 0x41 && code <= 0x5a ? code | 0x20 : code), 0x9e3779b1);
  return product ^ (product >>> 15);
}

/**
 * The children of a wide node by their folded names. It lies outside the JavaScript heap, which a
 * Map of some million names would exhaust.
 */
export class NameIndex {
  // With a fixed start, a file could hold names that all share one chain.
  private readonly seed = (Math.random() * 2 ** 32) | 0;
  /** Entries count from 1, in document order. For each hash the first, and for each entry the next. */
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  private readonly children: Int32Array;
  /** The same chains, less the children seen to be read, so that a repeated name stays cheap. */
  private unread: { first: Int32Array; next: Int32Array } | undefined = undefined;

  constructor(
    private readonly document: Document,
    node: number,
    count: number,
  ) {
    const first = (this.first = new Int32Array(2 ** Math.ceil(Math.log2(count))));
    const next = (this.next = new Int32Array(count + 1));
    const children = (this.children = new Int32Array(count + 1));
    for (let entry = 1, child = node + Slot.Count; entry <= count; child = document.after(child))
      children[entry++] = child;
    for (let entry = count; entry > 0; entry--) {
      const chain = this.hashOfChild(document, children[entry]) & (first.length - 1);
      next[entry] = first[chain];
      first[chain] = entry;
    }
  }

  /** The first child that passes `test`, among those whose names may fold as `name` does. */
  find(name: string, test: (child: number) => boolean): number {
    const { first, next, children } = this;
    for (let entry = first[this.hash(name) & (first.length - 1)]; entry > 0; entry = next[entry])
      if (test(children[entry])) return children[entry];
    return ABSENT;
  }

  /** The same among the children that are unread. */
  findUnread(name: string, test: (child: number) => boolean): number {
    const { children } = this;
    const { first, next } = (this.unread ??= {
      first: this.first.slice(),
      next: this.next.slice(),
    });
    const chain = this.hash(name) & (first.length - 1);
    for (let before = 0, entry = first[chain]; entry > 0; entry = next[entry]) {
      if (!(this.document.tape[children[entry]] & NodeFlag.Read)) {
        if (test(children[entry])) return children[entry];
        before = entry;
      } else if (before > 0) next[before] = next[entry];
      else first[chain] = next[entry];
    }
    return ABSENT;
  }

  private hash(name: string): number {
    // `mix` folds printable ASCII itself.
    const text = /^[ -~]*$/.test(name) ? name : fold(name);
    let hash = this.seed;
    for (let index = 0; index < text.length; index++) hash = mix(hash, text.charCodeAt(index));
    return hash;
  }

  private hashOfChild(document: Document, child: number): number {
    const { tape, source } = document;
    if (tape[child] & NodeFlag.ComplexName) return this.hash(looseName(document, child));
    const start = tape[child + Slot.NameStart];
    const end = start + (tape[child] >> Name.Shift);
    let hash = this.seed;
    for (let at = start; at < end; at++) hash = mix(hash, source[at]);
    return hash;
  }
}
