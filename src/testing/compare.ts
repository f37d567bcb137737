import { describe, isObject } from "../core/errors.js";
import { type PartKey, contentOf, gettersOf, isSameClass, numbersOf, partsOf } from "./parts.js";

export interface CompareOptions {
  /** Properties not to compare: a name, at any depth, or the end of a path, as in "stats.cache". */
  ignore?: readonly string[];
}

/** The first place where two values differ. */
export interface Difference {
  /** "path: expected X, found Y" */
  readonly text: string;
  /** The property that holds it, as `ignore` would name it. */
  readonly property: string | undefined;
  readonly cause: "value" | "rounding" | "sharing";
}

/** Two values that should be equal, and the way to them. */
interface ValuePair {
  readonly expected: unknown;
  readonly found: unknown;
  readonly parent?: ValuePair;
  readonly key?: PartKey;
}

function pathOf(pair: ValuePair): string {
  const steps: string[] = [];
  for (let at = pair; at.parent; at = at.parent) {
    const { key } = at;
    if (typeof key !== "string") steps.push(`[${String(key)}]`);
    else steps.push(/^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`);
  }
  const path = steps.reverse().join("").replace(/^\./, "") || "the value";
  return path.length > 240 ? `${path.slice(0, 100)}…${path.slice(-100)}` : path;
}

/** The names of the last `count` properties on the way to `pair`, with dots between. */
function lastNames(pair: ValuePair, count: number): string {
  const names: string[] = [];
  for (let at = pair; at.parent && names.length < count; at = at.parent)
    if (typeof at.key === "string") names.unshift(at.key);
  return names.join(".");
}

function show(value: unknown): string {
  if (Object.is(value, -0)) return "-0";
  return describe((isObject(value) ? contentOf(value) : undefined) ?? value);
}

function differ(pair: ValuePair, cause: Difference["cause"], reason?: string): Difference {
  reason ??= `expected ${show(pair.expected)}, found ${show(pair.found)}`;
  return { text: `${pathOf(pair)}: ${reason}`, property: lastNames(pair, 1) || undefined, cause };
}

function attempt(object: unknown, getter: string): unknown {
  try {
    return Reflect.get(object as object, getter);
  } catch {
    return undefined;
  }
}

/** Walks with a queue, so that a chain of any length fits the call stack. */
class ValueComparison {
  private readonly queue: ValuePair[] = [];
  private readonly byExpected = new Map<unknown, ValuePair>();
  private readonly byFound = new Map<unknown, ValuePair>();
  private done = 0;

  constructor(private readonly ignore: readonly string[]) {}

  run(root: ValuePair, readsGetters: boolean): Difference | undefined {
    this.queue.push(root);
    let difference = this.drain();
    if (difference || !readsGetters) return difference;
    // Last, since a getter may fill a cache.
    for (const pair of this.byExpected.values()) {
      this.addGetters(pair);
      if ((difference = this.drain())) break;
    }
    return difference;
  }

  private drain(): Difference | undefined {
    let difference: Difference | undefined;
    while (!difference && this.done < this.queue.length)
      difference = this.compare(this.queue[this.done++]);
    return difference;
  }

  private add(parent: ValuePair, key: PartKey, expected: unknown, found: unknown): void {
    if (Object.is(expected, found)) return;
    const pair = { expected, found, parent, key };
    const isIgnored = (name: string): boolean =>
      name === key || name === lastNames(pair, name.split(".").length);
    if (!this.ignore.some(isIgnored)) this.queue.push(pair);
  }

  private addGetters(pair: ValuePair): void {
    for (const name of gettersOf(pair.expected as object)) {
      const [before, found, after] = [pair.expected, pair.found, pair.expected].map((object) =>
        attempt(object, name),
      );
      // One that reads the clock, or makes a new object each time, shows no field.
      if (Object.is(before, after)) this.add(pair, name, before, found);
    }
  }

  private compare(pair: ValuePair): Difference | undefined {
    const { expected, found } = pair;
    if (Object.is(expected, found)) return undefined;
    // Each instance has its own arrow functions, and they hold no data.
    if (typeof expected === "function" && typeof found === "function") return undefined;
    if (!isObject(expected) || !isObject(found)) {
      const isRounded = typeof expected === "number" && Math.fround(expected) === found;
      return differ(pair, isRounded && found !== 0 ? "rounding" : "value");
    }
    const earlier = this.byExpected.get(expected) ?? this.byFound.get(found);
    if (earlier) {
      if (earlier.expected === expected && earlier.found === found) return undefined;
      const same = `the same object as ${pathOf(earlier)}`;
      return earlier.expected === expected
        ? differ(pair, "sharing", `expected ${same}, found another`)
        : differ(pair, "value", `expected an object of its own, found ${same}`);
    }
    this.byExpected.set(expected, pair);
    this.byFound.set(found, pair);
    if (!isSameClass(expected, found) || !Object.is(contentOf(expected), contentOf(found)))
      return differ(pair, "value");
    this.addParts(pair, expected, found);
    return undefined;
  }

  private addParts(pair: ValuePair, expected: object, found: object): void {
    const numbers = numbersOf(expected);
    if (numbers) {
      const others = numbersOf(found)!;
      this.add(pair, "length", numbers.length, others.length);
      let index = 0;
      while (index < numbers.length && Object.is(numbers[index], others[index])) index++;
      return this.add(pair, index, numbers[index], others[index]);
    }
    if (contentOf(expected) !== undefined) return;
    // An absent property equals an undefined one, which is how `t.optional` loads it.
    const [left, right] = [partsOf(expected), partsOf(found)];
    for (const key of new Set([...left.keys(), ...right.keys()]))
      this.add(pair, key, left.get(key), right.get(key));
  }
}

/** Compares classes, values, and which objects are shared. */
export function findDifference(
  expected: unknown,
  found: unknown,
  { ignore = [] }: CompareOptions,
  readsGetters: boolean,
): Difference | undefined {
  return new ValueComparison(ignore).run({ expected, found }, readsGetters);
}
