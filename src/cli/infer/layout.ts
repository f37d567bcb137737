// The members of a struct: its instances are read side by side, which lines up their fields and
// shows their loops.

import { type Item, fieldsOf, groupBy, isNode } from "../sample/item.js";
import { isInteger } from "../sample/numbers.js";
import { type Field, type Loop, type Member, type Settings, UNKNOWN } from "./model.js";

const COUNT_NAME = /count|size|num|len|^n$/i;
const LONGEST_UNNAMED_BODY = 6;
// So many unnamed values of one kind are a loop, even if every instance has the same number.
const LONG_RUN = 8;

/** A name, or `null` for an unnamed value. */
type Key = string | null;

/** Equal for items that may well have one type. */
export function look(item: Item): string {
  if (item.pointer) return "pointer";
  if (item.kind !== "object") return item.kind;
  return JSON.stringify(
    fieldsOf(item)
      .map(({ name }) => name)
      .filter((name) => name !== "data"),
  );
}

export function lookAlike(items: readonly Item[]): boolean {
  const first = items.length > 0 ? look(items[0]) : "";
  return items.every((item) => look(item) === first);
}

/** A place among the children of one instance. */
class Reader {
  at = 0;
  readonly items: Item[];
  readonly keys: Key[];
  readonly lastIndex = new Map<Key, number>();
  readonly fieldsTaken = new Map<Key, number>();

  constructor(
    readonly owner: Item,
    isPlain: boolean,
  ) {
    let unnamed = 0;
    this.items = fieldsOf(owner);
    this.keys = this.items.map(({ name }) =>
      !isPlain && name === `value${unnamed}` ? (unnamed++, null) : name,
    );
    this.keys.forEach((key, index) => this.lastIndex.set(key, index));
  }

  get key(): Key {
    return this.keys[this.at];
  }

  /** How often these keys follow in a row. */
  rounds(body: readonly Key[]): number {
    let end = this.at;
    while (this.keys[end] === body[(end - this.at) % body.length]) end++;
    return Math.floor((end - this.at) / body.length);
  }

  /** The items at one place in a loop's body. */
  column(phase: number, period: number, rounds: number): Item[] {
    return Array.from(
      { length: rounds },
      (_, round) => this.items[this.at + round * period + phase],
    );
  }
}

function newField({ name }: Item, key: Key): Field {
  return { kind: "field", name, isUnnamed: key === null, items: [], owners: [], shape: UNKNOWN };
}

class Layout {
  readonly members: Member[] = [];
  private readonly fields = new Map<string, Field>();
  private readonly counters = new Set<Field>();
  private readonly readers: Reader[];

  constructor(
    instances: readonly Item[],
    private readonly settings: Settings,
  ) {
    this.readers = instances.map((owner) => new Reader(owner, settings.isPlain));
    let active = this.readers;
    while ((active = active.filter(({ at, keys }) => at < keys.length)).length > 0) {
      const readers = this.nextInOrder(active);
      const loop = readers[0].key === null ? this.unnamedLoop(readers) : this.namedLoop(readers);
      if (loop) this.members.push(loop);
      else for (const reader of readers) this.takeField(reader);
    }
  }

  /** The readers at a key that no other has yet to reach. */
  private nextInOrder(active: Reader[]): Reader[] {
    const groups = [...groupBy(active, ({ key }) => key).values()];
    const isAwaited = ([{ key }]: Reader[]): boolean =>
      active.some((other) => other.key !== key && (other.lastIndex.get(key) ?? -1) > other.at);
    return groups.find((group) => !isAwaited(group)) ?? groups[0];
  }

  private takeField(reader: Reader): void {
    const { key, fieldsTaken } = reader;
    const occurrence = fieldsTaken.get(key) ?? 0;
    const id = `${occurrence}${key === null ? "" : ` ${key}`}`;
    let field = this.fields.get(id);
    if (!field) {
      this.fields.set(id, (field = newField(reader.items[reader.at], key)));
      this.members.push(field);
    }
    fieldsTaken.set(key, occurrence + 1);
    field.items.push(reader.items[reader.at++]);
    field.owners.push(reader.owner);
  }

  /** The number that a field has in each instance, if it could be a count. */
  private countsIn(member: Member | undefined): Map<Item, number> | undefined {
    if (member?.kind !== "field" || this.counters.has(member)) return undefined;
    const { items, owners } = member;
    const isCount = ({ kind, text }: Item): boolean => kind === "number" && isInteger(text);
    if (items.length !== this.readers.length || !items.every(isCount)) return undefined;
    return new Map(owners.map((owner, index) => [owner, Number(items[index].text)]));
  }

  private isCountOf(member: Member, rounds: Map<Reader, number>): member is Field {
    const counts = this.countsIn(member);
    return (
      !!counts && this.readers.every((each) => counts.get(each.owner) === (rounds.get(each) ?? 0))
    );
  }

  private columns(period: number, rounds: Map<Reader, number>): Item[][] {
    return Array.from({ length: period }, (_, phase) =>
      [...rounds].flatMap(([reader, count]) => reader.column(phase, period, count)),
    );
  }

  private takeLoop(body: Key[], rounds: Map<Reader, number>, counter?: Field): Loop {
    const fields = this.columns(body.length, rounds).map((items, phase) => ({
      ...newField(items[0], body[phase]),
      items,
    }));
    for (const [reader, count] of rounds) reader.at += count * body.length;
    if (counter) this.counters.add(counter);
    const [length, ...others] = new Set(this.readers.map((reader) => rounds.get(reader) ?? 0));
    const isFixed = others.length === 0 && (this.settings.isForBinary || body[0] === null);
    return { kind: "loop", body: fields, count: counter ?? (isFixed ? length : undefined) };
  }

  private namedLoop(readers: Reader[]): Loop | undefined {
    const repeater = readers.find(({ key, at, lastIndex }) => lastIndex.get(key)! > at);
    if (!repeater) return undefined;
    const { keys, key, at } = repeater;
    const body = keys.slice(at, keys.indexOf(key, at + 1));
    const rounds = new Map(readers.map((reader) => [reader, reader.rounds(body)]));
    if (rounds.get(repeater)! < 2 || [...rounds.values()].includes(0)) return undefined;
    const isCounter = (member: Member): member is Field =>
      this.isCountOf(member, rounds) && this.isLikelyCount(member, rounds);
    const counter = this.members.slice(-16).findLast(isCounter);
    const isUniform = this.columns(body.length, rounds).every(
      (items) =>
        lookAlike(items) || (counter && items.every((item) => isNode(item) === isNode(items[0]))),
    );
    // Values of different widths may share a name, and look alike.
    if (!isUniform || (!counter && this.settings.merges === "none")) return undefined;
    return this.takeLoop(body, rounds, counter);
  }

  /** A field may equal the number of rounds by chance. */
  private isLikelyCount(field: Field, rounds: Map<Reader, number>): boolean {
    const varies = rounds.size < this.readers.length || new Set(rounds.values()).size > 1;
    return (
      varies || COUNT_NAME.test(field.name) || (field.isUnnamed && field === this.members.at(-1))
    );
  }

  private unnamedLoop(readers: Reader[]): Loop | undefined {
    const loop = this.countedLoop(readers);
    if (loop) return loop;
    const runs = new Map(readers.map((reader) => [reader, reader.rounds([null])]));
    const lengths = new Set(this.readers.map((reader) => runs.get(reader) ?? 0));
    const longest = [...lengths].reduce((a, b) => Math.max(a, b));
    const isLong = longest >= LONG_RUN && this.settings.merges === "all";
    if (longest < 2 || (lengths.size === 1 && !isLong)) return undefined;
    return lookAlike(this.columns(1, runs)[0]) ? this.takeLoop([null], runs) : undefined;
  }

  private countedLoop(readers: Reader[]): Loop | undefined {
    const counter = this.members.at(-1)!;
    const counts = this.countsIn(counter);
    if (!counts) return undefined;
    const rounds = new Map(readers.map((reader) => [reader, counts.get(reader.owner)!]));
    if ([...rounds.values()].some((count) => count < 1)) return undefined;
    if (!this.isCountOf(counter, rounds) || !this.isLikelyCount(counter, rounds)) return undefined;
    const isNamed = COUNT_NAME.test(counter.name);
    const varies = new Set(counts.values()).size > 1;
    const [[, someCount]] = rounds;
    const isEvident = varies || isNamed;
    // Entity systems save one counted loop after another, some with a single round.
    const earlier = this.members.findLast((member) => member.kind === "loop");
    const known = someCount === 1 && earlier?.body[0].isUnnamed ? earlier.body.length : undefined;
    if (!isEvident && ((someCount < 2 && !known) || this.settings.merges === "none"))
      return undefined;

    for (let period = 1; period <= LONGEST_UNNAMED_BODY; period++) {
      const body = new Array<Key>(period).fill(null);
      if (readers.some((reader) => reader.rounds(body) < rounds.get(reader)!)) break;
      const columns = this.columns(period, rounds);
      if (!columns.every(lookAlike)) continue;
      const isAllNumbers = columns.every(([{ kind }]) => kind === "number");
      // Among numbers, or after one round, only the end of the run shows where the loop stops.
      const mustEnd = isAllNumbers || (columns[0].length === 1 && period !== known);
      const ends = readers.every(
        (reader) => reader.rounds([null]) === rounds.get(reader)! * period,
      );
      if (mustEnd && (!ends || (!isEvident && someCount < 4))) continue;
      return this.takeLoop(body, rounds, counter);
    }
    return undefined;
  }
}

/** The members that these instances have, with their items but no shapes yet. */
export function membersOf(instances: readonly Item[], settings: Settings): Member[] {
  return new Layout(instances, settings).members;
}
