// Tuned: finds a type for each scalar of the model (a "place") such that the values of a text sample,
// in order, give the bytes of its binary twin.
//
// Zeros fit many widths, so trying each combination would never end. Instead a sweep lets every
// value take any type that its place still has, and follows only the offsets that can be reached.
// A type that is on no way from the first byte to the last is dropped. What remains is tried in turn.

import type { Item } from "../sample/item.js";
import { type Layout, bytesOf, matchesAt } from "./candidates.js";

/** Values that follow each other, and have one type. */
export interface Run {
  /** An index into the domains. */
  readonly place: number;
  readonly texts: string[];
  readonly item: Item;
}

export interface Stream {
  readonly runs: readonly Run[];
  readonly file: Uint8Array;
  readonly start: number;
  readonly layout: Layout;
}

/** For each place, the types that it may still have, the likeliest first. */
export type Domains = readonly (readonly string[])[];

/** How far the best attempt came. No run: the values ended before the file did. */
export interface DeadEnd {
  readonly stream: Stream;
  readonly index: number;
  readonly offset: number;
}

// A search may make `BUDGET` comparisons, which take some seconds, on top of `SWEEPS` whole sweeps.
const BUDGET = 20_000_000;
const SWEEPS = 40;
// With more offsets than this at once, it is quicker to try a place's types one at a time.
const MAX_OFFSETS = 256;

export class Search {
  deadEnd: DeadEnd | undefined;
  private budget: number;
  private readonly encoded = new Map<Layout, Map<string, Map<string, Uint8Array | undefined>>>();

  constructor(private readonly streams: readonly Stream[]) {
    const runs = streams.flatMap((stream) => stream.runs);
    this.budget = BUDGET + SWEEPS * runs.reduce((sum, { texts }) => sum + texts.length, 0);
  }

  get isExhausted(): boolean {
    return this.budget < 0;
  }

  /** One type for each place, if there is such a choice and it is found in time. */
  solve(start: Domains): string[] | undefined {
    for (const pending = [start]; pending.length > 0 && !this.isExhausted;) {
      const narrowed = this.narrow(pending.pop()!);
      if (!narrowed) continue;
      const { domains, crowded } = narrowed;
      const place = crowded ?? domains.findIndex(({ length }) => length > 1);
      if (place < 0) return domains.map(([type]) => type);
      for (const type of domains[place].toReversed()) pending.push(domains.with(place, [type]));
      // Most often the likeliest type is right everywhere.
      pending.push(domains.map((types) => types.slice(0, 1)));
    }
    return undefined;
  }

  /** Drops the types that cannot be. `crowded` is a place to decide before more can be said. */
  narrow(start: Domains): { domains: Domains; crowded?: number } | undefined {
    const domains = [...start];
    const size = (): number => domains.reduce((sum, { length }) => sum + length, 0);
    for (let before = Infinity; before > (before = size());) {
      for (const stream of this.streams) {
        const result = this.sweep(stream, domains);
        if (result === false) return undefined;
        if (result !== true) return { domains, crowded: result };
      }
    }
    return { domains };
  }

  /** Narrows `domains`. Returns whether the file can be matched, or else a place to decide first. */
  private sweep(stream: Stream, domains: (readonly string[])[]): boolean | number {
    const { runs, file } = stream;
    // For each run, its matches as flat triples: start offset, index of the type, end offset.
    const matches: number[][] = [];
    const typesAt: (readonly string[])[] = [];
    let offsets = new Set([stream.start]);
    let open = 0;
    for (const [index, run] of runs.entries()) {
      const types = domains[run.place];
      const found: number[] = [];
      const next = new Set<number>();
      types.forEach((type, choice) => {
        for (const offset of offsets) {
          const end = this.endOf(stream, run, type, offset);
          if (end < 0) continue;
          found.push(offset, choice, end);
          next.add(end);
        }
      });
      if (next.size === 0 || this.isExhausted) return this.fail(stream, index, offsets);
      if (types.length > 1) open = run.place;
      if (next.size > MAX_OFFSETS && domains[open].length > 1) return open;
      // Narrowing at once keeps the next values of this place from branching again.
      domains[run.place] = keep(types, types, found);
      matches.push(found);
      typesAt.push(types);
      offsets = next;
    }
    if (!offsets.has(file.length)) return this.fail(stream, runs.length, offsets);

    let goals = new Set([file.length]);
    for (let index = runs.length; index-- > 0;) {
      const found = matches[index].filter((_, at, all) => goals.has(all[at - (at % 3) + 2]));
      const { place } = runs[index];
      if ((domains[place] = keep(domains[place], typesAt[index], found)).length === 0) return false;
      goals = new Set(found.filter((_, at) => at % 3 === 0));
    }
    return true;
  }

  /** Where the run ends if it begins at the offset and has that type; -1 if it does not match. */
  private endOf({ file, layout }: Stream, { texts }: Run, type: string, offset: number): number {
    const byType = entry(this.encoded, layout);
    const known = entry(byType, type);
    for (const text of texts) {
      this.budget--;
      if (!known.has(text)) {
        if (known.size > 1 << 16) known.clear();
        known.set(text, bytesOf(type, text, layout));
      }
      const bytes = known.get(text);
      if (!bytes || !matchesAt(file, offset, bytes, type, text, layout)) return -1;
      offset += bytes.length;
    }
    return offset;
  }

  private fail(stream: Stream, index: number, offsets: Set<number>): false {
    if (stream !== this.deadEnd?.stream || index > this.deadEnd.index)
      this.deadEnd = { stream, index, offset: Math.max(...offsets) };
    return false;
  }
}

/** Those of `types` that occur in a match. A match names its type by an index into `offered`. */
function keep(
  types: readonly string[],
  offered: readonly string[],
  matches: number[],
): readonly string[] {
  if (types.length === 1 && offered.length === 1) return matches.length > 0 ? types : [];
  return types.filter((type) =>
    matches.some((choice, at) => at % 3 === 1 && offered[choice] === type),
  );
}

function entry<K, K2, V>(maps: Map<K, Map<K2, V>>, key: K): Map<K2, V> {
  return maps.get(key) ?? maps.set(key, new Map()).get(key)!;
}
