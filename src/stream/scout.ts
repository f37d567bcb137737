// Finds where a large binary value ends without loading it from its start for each chunk. A load cannot
// be resumed, but a struct or a collection is only its parts in a row. Loading those one at a time, and
// dropping them, can stop at any part and go on from there when more bytes have come.

import type { BinaryReader as BinaryArchive } from "../archives/binary/input.js";
import { resolved } from "../core/description.js";
import type { UnknownType } from "../core/type.js";
import { Tables } from "./tables.js";

/** The parts of a struct or a collection: `count` values, of these types in turn. */
interface Row {
  readonly types: readonly UnknownType[];
  readonly count: number;
  next: number;
}

/** A part that runs out of bytes before this many is tried again whole. A longer one is split. */
const SMALL_PART = 1 << 10;
/** The scout gives up when failed tries have read this much, plus half of the bytes that it passed. */
const FREE_BYTES = 1 << 20;
/** It also gives up at this depth of nesting. */
const MOST_ROWS = 64;

/** Reads a collection's size or a struct's version. Other types, and old versions, cannot be split. */
function openRow(ar: BinaryArchive<unknown>, type: UnknownType): Row | undefined {
  const { description: it } = resolved(type);
  const sized = (...types: UnknownType[]): Row => {
    const size = ar.readSize(types.reduce((sum, { minBytes }) => sum + minBytes, 0));
    return { types, count: size * types.length, next: 0 };
  };
  if (it.kind === "vector" || it.kind === "set") return sized(it.element);
  if (it.kind === "map" || it.kind === "multimap") return sized(it.key, it.value);
  if (it.kind !== "struct" || it.loadTag(ar as never) < (it.version ?? 0)) return undefined;
  const types = Object.values(it.fields);
  return { types, count: types.length, next: 0 };
}

/** Follows one large value as it arrives. It only says when to load it, and decides nothing else. */
export class Scout {
  private readonly tables: Tables;
  private readonly rows: Row[];
  /** The bytes of the value that have been passed, and those that were read in vain. */
  private passed = 0;
  private wasted = 0;
  /** The length that the value must reach for the part at hand, once that has run out. */
  private needed = 0;
  /** The bytes were too few for a count of elements, which only the whole load can judge. */
  private isInDoubt = false;

  /** `ar` is its own, and has the tables that the value's load would begin with, at `position`. */
  constructor(
    private readonly ar: BinaryArchive<unknown>,
    type: UnknownType,
    private readonly position: number,
  ) {
    this.rows = [{ types: [type], count: 1, next: 0 }];
    this.tables = new Tables(ar);
    this.tables.commit();
    ar.onShortInput = (size, { code }) => {
      this.needed ||= size - position;
      this.isInDoubt ||= code === "limit";
    };
  }

  /**
   * Given the value's bytes so far, returns a length that the value is sure to reach. Returns 0 when it
   * is time for a real load: the value is whole, or damaged, or has a large part that cannot be split.
   */
  follow(bytes: Uint8Array, start: number, end: number): number {
    const { ar, rows } = this;
    const resume = (): void => {
      this.needed = 0;
      this.tables.rollBack();
      ar.feedStreamedValue(bytes, start + this.passed, end, this.position + this.passed);
    };
    resume();
    for (let row; (row = rows[rows.length - 1]) && rows.length <= MOST_ROWS;) {
      if (this.passRow(row)) {
        rows.pop();
        continue;
      }
      const { needed } = this;
      const count = ar.position - this.position - this.passed;
      if (needed === 0 || this.isInDoubt) return 0;
      resume();
      if (count >= SMALL_PART && this.enter(row)) continue;
      return (this.wasted += count) <= FREE_BYTES + this.passed / 2 ? needed : 0;
    }
    return 0;
  }

  /** Returns whether it came to the end of the row. */
  private passRow(row: Row): boolean {
    const { types, count } = row;
    try {
      while (row.next < count) {
        this.ar.read(null, types[row.next % types.length]);
        if (this.needed > 0) return false;
        this.pass(row);
      }
      return true;
    } catch {
      return false;
    }
  }

  /** Splits the row's next value. Its size or version is there, since the failed try read past it. */
  private enter(row: Row): boolean {
    const inner = openRow(this.ar, row.types[row.next % row.types.length]);
    if (!inner) return false;
    this.pass(row);
    this.rows.push(inner);
    return true;
  }

  private pass(row: Row): void {
    row.next++;
    this.passed = this.ar.position - this.position;
    this.tables.commit();
  }
}
