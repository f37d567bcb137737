// A place among the children of one instance.

import { type Item, fieldsOf } from "../sample/item.js";

/** A name, or `null` for an unnamed value. */
export type Key = string | null;

/** Equal for items that may well have one type. */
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

export class Reader {
  at = 0;
  readonly items: Item[];
  readonly keys: Key[];
  /** How many fields with each key lie behind. */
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

  /** Whether the key comes again after the next one. */
  awaits(key: Key): boolean {
    return this.keys.includes(key, this.at + 1);
  }

  /** How often these keys follow in a row; with `firstNumber`, each with its round after it. */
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
