// Copies of stored data, under `<key>.copy-<n>`. Those that `<key>.copies` lists are temporary: only the
// newest three stay, and they give way when the storage is full. Any other copy stays until `clear`.

import { ArchiveError, describe, toArchiveError } from "../../core/errors.js";
import { fromUtf8 } from "../../core/utf8.js";
import { type PersistOptions, report } from "../options.js";
import { type Steps, succeeds } from "../steps.js";
import { type ItemData, bytesOf, isSameData } from "./contract.js";
import type { StoredItem } from "./item.js";

const MOST_TEMPORARY = 3;
// A storage cannot list its keys, so `clear` tries numbers until this many in a row are free.
const LONGEST_GAP = 32;

interface Copy {
  readonly number: number;
  readonly data: ItemData;
}

/** A copy's line in the list. Its hash tells it from a copy that has taken its number since. */
function lineOf({ number, data }: Copy): string {
  let hash = 0x811c9dc5;
  for (const byte of bytesOf(data)) hash = Math.imul(hash ^ byte, 0x01000193);
  return `${number} ${(hash >>> 0).toString(16)}`;
}

export class Copies {
  private readonly listKey: string;

  constructor(
    private readonly item: StoredItem,
    private readonly options: PersistOptions,
  ) {
    this.listKey = `${item.key}.copies`;
  }

  /** Keeps data that could not be read. Throws if it cannot. */
  *keepForGood(data: ItemData): Steps {
    const [number, isKept] = yield* this.placeFor(data);
    if (!isKept) yield* this.setMakingRoom(data, this.keyOf(number));
    const temporary = yield* this.temporary();
    const others = temporary.filter((copy) => copy.number !== number);
    if (others.length < temporary.length) yield* this.list(others);
    if (!isKept) this.announce(number);
  }

  /** Sets the item, after a temporary copy of `old` if that is given. No such copy stops the write. */
  *replace(data: ItemData, old: ItemData | null, advice = ""): Steps {
    const { item } = this;
    if (old === null) return yield* this.setMakingRoom(data, item.key);
    let number: number | undefined;
    let failure: unknown;
    try {
      number = yield* this.keepForNow(old);
    } catch (thrown) {
      failure = thrown;
    }
    const gaveWay: number[] = [];
    try {
      yield* this.setMakingRoom(data, item.key, gaveWay);
    } finally {
      try {
        if (number !== undefined && !gaveWay.includes(number)) this.announce(number, advice);
      } catch (thrown) {
        report(this.options, toArchiveError(thrown));
      }
    }
    if (failure === undefined && !gaveWay.includes(number!)) return;
    const reason = `${describe(item.key)} was saved, but the storage took no copy of what it held before`;
    report(this.options, new ArchiveError("io", reason, { cause: failure }));
  }

  *clear(): Steps {
    const { item } = this;
    for (let number = 1, gap = 0; gap < LONGEST_GAP; number++, gap++) {
      const key = this.keyOf(number);
      // A copy that cannot be read, as under another cipher key, is there all the same.
      let isThere = true;
      try {
        isThere = (yield* item.get(key)) !== null;
        if (isThere) gap = -1;
      } catch {
        // If the storage itself is failing, removing says so.
      }
      if (isThere) yield* item.remove(key);
    }
    yield* item.remove(this.listKey);
  }

  private keyOf(number: number): string {
    return `${this.item.key}.copy-${number}`;
  }

  /** The first number that is free, or that holds this data already. */
  private *placeFor(data: ItemData): Steps<[number: number, isKept: boolean]> {
    for (let number = 1; ; number++) {
      const earlier = yield* this.item.get(this.keyOf(number));
      if (earlier === null || isSameData(earlier, data)) return [number, earlier !== null];
    }
  }

  /** Returns the number of the copy; none if the data was kept already. */
  private *keepForNow(data: ItemData): Steps<number | undefined> {
    const [number, isKept] = yield* this.placeFor(data);
    if (isKept) return undefined;
    const copies = [...(yield* this.temporary()), { number, data }];
    const surplus = copies.slice(0, -MOST_TEMPORARY);
    // The list comes first, since a copy that is missing from it would stay for good.
    yield* this.list(copies);
    yield* this.setMakingRoom(data, this.keyOf(number));
    for (const copy of surplus) yield* succeeds(this.item.remove(this.keyOf(copy.number)));
    return number;
  }

  /** Oldest first. */
  private *temporary(): Steps<Copy[]> {
    const list = yield* this.item.get(this.listKey);
    const copies: Copy[] = [];
    for (const line of list ? fromUtf8(bytesOf(list)).split("\n") : []) {
      const number = parseInt(line);
      const data = number > 0 ? yield* this.item.get(this.keyOf(number)) : null;
      if (data !== null && lineOf({ number, data }) === line) copies.push({ number, data });
    }
    return copies;
  }

  private *list(copies: readonly Copy[]): Steps {
    yield* this.setMakingRoom(copies.map(lineOf).join("\n"), this.listKey);
  }

  /**
   * If the write fails, removes temporary copies until it succeeds. Storages have no common way to
   * say that they are full, so each copy is put back afterwards; `gaveWay` gets those that do not fit.
   */
  private *setMakingRoom(data: ItemData, key: string, gaveWay: number[] = []): Steps {
    const { item } = this;
    const removed: Copy[] = [];
    function* retry(copies: Steps<Copy[]>, keyOf: (number: number) => string): Steps {
      for (const copy of yield* copies) {
        yield* item.remove(keyOf(copy.number));
        removed.unshift(copy);
        if (yield* succeeds(item.set(data, key))) return;
      }
      throw new RangeError("no copy is left");
    }
    try {
      yield* item.set(data, key);
    } catch (failure) {
      const isSet = yield* succeeds(retry(this.temporary(), (number) => this.keyOf(number)));
      for (const copy of removed)
        if (!(yield* succeeds(item.set(copy.data, this.keyOf(copy.number)))))
          gaveWay.push(copy.number);
      if (!isSet) throw failure;
    }
  }

  private announce(number: number, advice = ""): void {
    const { item, options } = this;
    const key = this.keyOf(number);
    if (options.onCopy) return options.onCopy(key);
    console.warn(`cereal-ts: what ${describe(item.key)} held is kept as ${describe(key)}${advice}`);
  }
}
