// Recognises what a hook saved in a loop, straight into its own node.

import { type Item, isNode } from "../sample/item.js";
import { isInteger } from "../sample/numbers.js";
import { type Field, type Loop, type Member, type Settings, newField } from "./model.js";
import { type Key, type Reader, lookAlike, lookRelated } from "./reader.js";

/** How often the loop runs in each instance. Those where it does not run are left out. */
type Rounds = Map<Reader, number>;

const COUNT_NAME = /count|size|num|len|^n$|^n_/i;
// How many members before its loop a count may stand.
const COUNT_DISTANCE = 8;
const LONGEST_UNNAMED_BODY = 6;
// So many unnamed values of one kind are a loop, even if every instance has the same number.
const LONG_RUN = 8;

/** For each of the `period` values in a loop's body, its items from every round and instance. */
function columnsOf(period: number, rounds: Rounds): Item[][] {
  return Array.from({ length: period }, (_, phase) =>
    [...rounds].flatMap(([reader, count]) => reader.column(phase, period, count)),
  );
}

function roundsOf(readers: Reader[], body: Key[], firstNumber?: number): Rounds | undefined {
  const rounds = new Map(readers.map((reader) => [reader, reader.rounds(body, firstNumber)]));
  return [...rounds.values()].includes(0) ? undefined : rounds;
}

export class LoopFinder {
  private readonly counters = new Set<Member>();
  private lastLoop: Loop | undefined;

  /** `members` are those found so far. */
  constructor(
    private readonly all: readonly Reader[],
    private readonly members: readonly Member[],
    private readonly settings: Settings,
  ) {}

  /** If a loop begins where these readers are, moves them past it. */
  take(readers: Reader[]): Loop | undefined {
    return readers[0].key === null
      ? (this.counted(readers) ?? this.run(readers))
      : (this.numbered(readers) ?? this.repeated(readers));
  }

  /** `item, item, item`, or `name, age, name, age`. */
  private repeated(readers: Reader[]): Loop | undefined {
    const repeater = readers.find((reader) => reader.awaits(reader.key));
    if (!repeater) return this.single(readers);
    const { keys, key, at } = repeater;
    const body = keys.slice(at, keys.indexOf(key, at + 1));
    const rounds = roundsOf(readers, body);
    if (!rounds || rounds.get(repeater)! < 2) return undefined;
    const count = this.countFor(rounds);
    // Values of different widths may share a name, and look alike.
    if (!count && this.settings.merges === "none") return undefined;
    return this.isUniform(body, rounds, !!count) ? this.consume(body, rounds, count) : undefined;
  }

  /** `childCount: 1, child`. */
  private single(readers: Reader[]): Loop | undefined {
    const counter = this.members.at(-1);
    if (counter?.kind !== "field" || !COUNT_NAME.test(counter.name)) return undefined;
    const key = readers[0].key!;
    const rounds = roundsOf(readers, [key])!;
    const isNamesake = key.length > 2 && counter.name.toLowerCase().includes(key.toLowerCase());
    const isLoop = (isNamesake || this.varies(rounds)) && this.agrees([counter], rounds);
    return isLoop ? this.consume([key], rounds, [counter]) : undefined;
  }

  /** `count: 2, item_0, item_1`. */
  private numbered(readers: Reader[]): Loop | undefined {
    const { keys, key, at } = readers[0];
    const digit = /\D([01])$/.exec(key!)?.[1];
    if (digit === undefined) return undefined;
    const body: string[] = [];
    for (let next; (next = keys[at + body.length])?.match(/\D(\d)$/)?.[1] === digit;) {
      if (body.includes(next!.slice(0, -1))) break;
      body.push(next!.slice(0, -1));
    }
    const rounds = roundsOf(readers, body, Number(digit));
    const count = rounds && this.countFor(rounds);
    if (count?.length !== 1 || !this.isUniform(body, rounds!, true)) return undefined;
    return { ...this.consume(body, rounds!, count), firstNumber: Number(digit) };
  }

  /** A number, and then so many unnamed values or groups of them. */
  private counted(readers: Reader[]): Loop | undefined {
    const counter = this.members.at(-1) as Field;
    const counts = this.numbersIn(counter);
    if (!counts) return undefined;
    const rounds = new Map(readers.map((reader) => [reader, counts.get(reader.owner)!]));
    const [[, count]] = rounds;
    if ([...rounds.values()].some((each) => each < 1) || !this.agrees([counter], rounds))
      return undefined;
    const isEvident = this.varies(rounds) || COUNT_NAME.test(counter.name);
    // Entity systems save one counted loop after another, some with a single round.
    const knownPeriod = this.lastLoop?.body[0].isUnnamed ? this.lastLoop.body.length : undefined;
    if (
      !isEvident &&
      (!counter.isUnnamed || this.settings.merges === "none" || (count < 2 && !knownPeriod))
    )
      return undefined;

    const runs = roundsOf(readers, [null])!;
    const fits = (period: number, isOneType: (column: Item[]) => boolean): boolean => {
      if (readers.some((reader) => runs.get(reader)! < rounds.get(reader)! * period)) return false;
      const columns = columnsOf(period, rounds);
      if (!columns.every(isOneType)) return false;
      // Any numbers look alike, and so does a single round. Such a loop must use up the unnamed values.
      const mustEnd =
        columns.every(([{ kind }]) => kind === "number") ||
        (columns[0].length === 1 && period !== knownPeriod);
      const ends = readers.every((reader) => runs.get(reader) === rounds.get(reader)! * period);
      return !mustEnd || (ends && (isEvident || count >= 4));
    };
    // If a count were passed over because an item lacks a key, an id after it could be taken for one.
    const tests = this.settings.merges === "none" ? [lookAlike] : [lookAlike, lookRelated];
    for (const isOneType of tests) {
      for (let period = 1; period <= LONGEST_UNNAMED_BODY; period++)
        if (fits(period, isOneType))
          return this.consume(new Array<Key>(period).fill(null), rounds, [counter]);
    }
    return undefined;
  }

  /** Unnamed values of one kind, with no count just before them. */
  private run(readers: Reader[]): Loop | undefined {
    const [{ items, at }] = readers;
    if (!lookAlike(items.slice(at, at + 2)) && readers.length === 1) return undefined;
    const rounds = roundsOf(readers, [null])!;
    const longest = [...rounds.values()].reduce((a, b) => Math.max(a, b));
    if (longest < 2 || !this.isUniform([null], rounds, false)) return undefined;
    const count = this.countFor(rounds);
    const isLong = longest >= LONG_RUN && this.settings.merges === "all";
    const isNamed = count?.every(({ isUnnamed }) => !isUnnamed);
    return isNamed || isLong || this.varies(rounds)
      ? this.consume([null], rounds, count)
      : undefined;
  }

  /** Whether each value of the body has one type in all rounds. With a count, the keys may differ. */
  private isUniform(body: Key[], rounds: Rounds, isCounted: boolean): boolean {
    const sameKind = (items: Item[]): boolean =>
      items.every((item) => isNode(item) === isNode(items[0]));
    return columnsOf(body.length, rounds).every(isCounted ? sameKind : lookAlike);
  }

  private varies(rounds: Rounds): boolean {
    return rounds.size < this.all.length || new Set(rounds.values()).size > 1;
  }

  /** The integer that a member has in each instance, if it could be a count. */
  private numbersIn(member: Member | undefined): Map<Item, number> | undefined {
    if (member?.kind !== "field" || this.counters.has(member)) return undefined;
    const { items, owners } = member;
    const isCount = ({ kind, text }: Item): boolean => kind === "number" && isInteger(text);
    if (items.length !== this.all.length || !items.every(isCount)) return undefined;
    return new Map(owners.map((owner, index) => [owner, Number(items[index].text)]));
  }

  /** Whether the product of the fields is the number of rounds, in every instance. */
  private agrees(factors: readonly Member[], rounds: Rounds): boolean {
    const numbers = factors.map((factor) => this.numbersIn(factor));
    const product = ({ owner }: Reader): number =>
      numbers.reduce((all, each) => all * (each?.get(owner) ?? NaN), 1);
    return this.all.every((reader) => product(reader) === (rounds.get(reader) ?? 0));
  }

  /** The fields that count the rounds. One may match by chance, so its name or place must agree too. */
  private countFor(rounds: Rounds): Field[] | undefined {
    const fields = this.members.slice(-COUNT_DISTANCE).filter((member) => member.kind === "field");
    const sides = fields.filter(({ name }) => /rows|cols|columns|width|height/i.test(name));
    if (sides.length === 2 && this.agrees(sides, rounds)) return sides;
    const isLikely = (field: Field): boolean =>
      this.varies(rounds) ||
      COUNT_NAME.test(field.name) ||
      (field.isUnnamed && field === this.members.at(-1));
    const counter = fields.findLast((field) => isLikely(field) && this.agrees([field], rounds));
    return counter && [counter];
  }

  private consume(body: Key[], rounds: Rounds, factors: Field[] | undefined): Loop {
    const fields = columnsOf(body.length, rounds).map((items, phase) => ({
      ...newField(body[phase] ?? items[0].name, body[phase] === null),
      items,
    }));
    for (const [reader, count] of rounds) reader.at += count * body.length;
    for (const factor of factors ?? []) this.counters.add(factor);
    // With no count in the file, binary gets the samples' number of rounds. Text goes by the names.
    const [fixed] = this.settings.isForBinary && !this.varies(rounds) ? rounds.values() : [];
    // A count is confirmed if it differs between instances, and in each the loop ends where it says.
    const isConfirmed =
      this.varies(rounds) && [...rounds.keys()].every(({ key }) => key !== body[0]);
    const isCountGuessed =
      factors?.length === 1 && !COUNT_NAME.test(factors[0].name) && !isConfirmed;
    return (this.lastLoop = {
      kind: "loop",
      body: fields,
      count: factors ?? fixed,
      isCountGuessed,
    });
  }
}
