import { ArchiveError, describe } from "../../../core/errors.js";
import { VERSION_TAG } from "../../../core/versions.js";
import { type Document, NodeFlag, Kind, Slot } from "./document.js";
import { ABSENT, NO_TEXT, NameIndex, fold } from "./name-index.js";

// A node with more children than this gets an index the first time a name is out of order.
const LONGEST_SCAN = 16;

export function* childrenOf(document: Document, node: number): Generator<number> {
  const end = document.after(node);
  for (let child = node + Slot.Count; child < end; child = document.after(child)) yield child;
}

/** What was read of a node, as text. Two loads of one type gave the same value if this is the same. */
export function contentRead(document: Document, node: number): string {
  const { tape } = document;
  const kind = document.kind(node);
  // In XML an empty node is an empty text.
  if (kind > Kind.Array && document.text(node) !== "")
    return kind + JSON.stringify(document.text(node));
  const named: string[] = [];
  const unnamed: string[] = [];
  for (const child of childrenOf(document, node)) {
    if (tape[child] & NodeFlag.ReadByPosition) unnamed.push(contentRead(document, child));
    else if (tape[child] & NodeFlag.ReadByName && !document.hasName(child, VERSION_TAG))
      named.push(JSON.stringify(document.name(child)) + contentRead(document, child));
  }
  return `{${named.sort()};${unnamed}}`;
}

/** The children of one node, found by name. */
export class Children {
  node = 0;
  end = 0;
  private index: NameIndex | undefined = undefined;
  private ascends: boolean | undefined = undefined;

  constructor(protected readonly document: Document) {}

  enter(node: number): this {
    this.node = node;
    this.end = this.document.after(node);
    this.index = this.ascends = undefined;
    return this;
  }

  count(): number {
    let count = 0;
    for (let child = this.node + Slot.Count; child < this.end; child = this.document.after(child))
      count++;
    return count;
  }

  /** Its `valueN` keys count up from 0, so they show no sign of sorting, nor of a field so named. */
  countsUp(): boolean {
    if (this.ascends !== undefined) return this.ascends;
    let due = 0;
    for (const child of childrenOf(this.document, this.node)) {
      const index = this.document.unnamedIndex(child);
      if (index >= 0 && index !== due++) return (this.ascends = false);
    }
    return (this.ascends = true);
  }

  isRead(child: number): boolean {
    return (this.document.tape[child] & NodeFlag.Read) !== 0;
  }

  *unread(): Generator<number> {
    for (const child of childrenOf(this.document, this.node)) if (!this.isRead(child)) yield child;
  }

  first(name: string): number {
    return this.scan(name, false, (child) => this.document.hasName(child, name));
  }

  firstUnread(name: string, from = 0): number {
    return this.scan(name, true, (child) => child >= from && this.document.hasName(child, name));
  }

  isNameRead(name: string): boolean {
    const test = (child: number): boolean =>
      this.isRead(child) && this.document.hasName(child, name);
    return this.scan(name, false, test) !== ABSENT;
  }

  /** An error if an unread key differs from `name` only by case or spaces. */
  nearMiss(name: string): ArchiveError | undefined {
    const { document } = this;
    let folded: string | undefined;
    const isNear = (each: number): boolean => fold(document.name(each)) === (folded ??= fold(name));
    let child = this.scan(name, true, isNear);
    // A key in another encoding may be the wanted one; decoding it throws.
    if (child === ABSENT && this.index) child = this.scan(NO_TEXT, true, isNear);
    if (child === ABSENT) return undefined;
    const reason = `expected the key ${describe(name)}, found ${describe(document.name(child))}, which differs only by case or spaces`;
    return new ArchiveError("unknown_field", reason, document.location(child));
  }

  /** The first child that passes `test`, which only those named nearly `name` may do. */
  private scan(name: string, isUnread: boolean, test: (child: number) => boolean): number {
    if (!this.index) {
      let child = this.node + Slot.Count;
      for (let count = 0; child < this.end && count < LONGEST_SCAN; count++) {
        if (!(isUnread && this.isRead(child)) && test(child)) return child;
        child = this.document.after(child);
      }
      if (child === this.end) return ABSENT;
      this.index = new NameIndex(this.document, this.node, this.count());
    }
    return isUnread ? this.index.findUnread(name, test) : this.index.find(name, test);
  }
}
