// Reads the fields of one instance in order, and compares the look of values.

import { type Item, fieldsOf } from "../sample/item.js";

/** A name, or `null` for an unnamed value. */
export type Key = string | null;

/** A fingerprint: the kind, or an object's keys. Items with the same one may have one type. */
function look(item: Item): string {
  if (item.pointer) return "pointer";
  if (item.kind !== "object") return item.kind;
  // An optional has `data` only sometimes.
  return JSON.stringify(fieldsOf(item).flatMap(({ name }) => (name === "data" ? [] : name)));
}

export function lookAlike(items: readonly Item[]): boolean {
  const first = items.length > 0 ? look(items[0]) : "";
  return items.every((item) => look(item) === first);
}

/** Whether they look alike, or are objects of which some lack keys that others have. */
export function lookRelated(items: readonly Item[]): boolean {
  if (items.some(({ kind, pointer }) => kind !== "object" || pointer)) return lookAlike(items);
  const keys = items.map((item) => fieldsOf(item).map(({ name }) => name));
  const fullest = new Set(keys.reduce((a, b) => (b.length > a.length ? b : a)));
  return keys.every((own) => own.length === 0 || own.some((key) => fullest.has(key)));
}

export class Reader {
  at = 0;
  readonly items: Item[];
  readonly keys: Key[];
  /** How many fields with each key have been read. */
  readonly taken = new Map<Key, number>();

  constructor(
    readonly owner: Item,
    isPlain: boolean,
  ) {
    let unnamed = 0;
    this.items = fieldsOf(owner);
    this.keys = this.items.map(({ name }) =>
      !isPlain && name === `value${unnamed}` ? (unnamed++, null) : name,
    );
  }

  get key(): Key {
    return this.keys[this.at];
  }

  /** Whether the key occurs after the current field. */
  awaits(key: Key): boolean {
    return this.keys.includes(key, this.at + 1);
  }

  /** How often `body` repeats from here. With `firstNumber` 1, the body `a` matches `a1, a2, …`. */
  rounds(body: readonly Key[], firstNumber?: number): number {
    for (let index = 0; ; index++) {
      const round = Math.floor(index / body.length);
      const key = body[index % body.length];
      const expected = firstNumber === undefined ? key : `${key}${firstNumber + round}`;
      if (this.keys[this.at + index] !== expected) return round;
    }
  }

  /** The items at one place in a loop's body. */
  column(phase: number, period: number, rounds: number): Item[] {
    const { items, at } = this;
    return Array.from({ length: rounds }, (_, round) => items[at + round * period + phase]);
  }
}
