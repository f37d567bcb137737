// Two states are merged as plain JSON, which shows exactly what is saved, private fields too.

import { json } from "../archives/json/index.js";
import { isObject, isPlainObject } from "../core/errors.js";
import type { Codec } from "./codec.js";

// The keys of numbers that mean something only within one document.
const LINKS = ["ptr_wrapper", "polymorphic_id", "polymorphic_name", "~id", "~ref"];

export interface Merged<T> {
  readonly value: T;
  /** Some change of theirs gave way to ours. */
  readonly hasConflict: boolean;
  /** It holds something that our state does not. */
  readonly differs: boolean;
}

/** Unlike `JSON.stringify`, it keeps the sign of zero. */
function stringify(node: unknown): string | undefined {
  if (!isObject(node)) return Object.is(node, -0) ? "-0.0" : JSON.stringify(node);
  if (Array.isArray(node)) return `[${node.map(stringify).join()}]`;
  const pairs = Object.entries(node).map(([key, item]) => `${stringify(key)}:${stringify(item)}`);
  return `{${pairs.join()}}`;
}

/** Where each link is, and what it says. */
function linksIn(node: unknown, path = "", links: string[] = []): string[] {
  if (!isObject(node)) return links;
  for (const [key, item] of Object.entries(node)) {
    if (LINKS.includes(key))
      links.push(`${path}/${key}=${isObject(item) ? Reflect.get(item, "id") : item}`);
    linksIn(item, `${path}/${key}`, links);
  }
  return links;
}

function own(node: Record<string, unknown>, key: string): unknown {
  return Object.hasOwn(node, key) ? node[key] : undefined;
}

/** Objects merge key by key. Anything else is one value, and ours wins. */
function mergeNodes(base: unknown, ours: unknown, theirs: unknown, conflict: () => void): unknown {
  if (isPlainObject(base) && isPlainObject(ours) && isPlainObject(theirs)) {
    const keys = [...new Set([...Object.keys(ours), ...Object.keys(theirs)])];
    const entries = keys.map((key) => [
      key,
      mergeNodes(own(base, key), own(ours, key), own(theirs, key), conflict),
    ]);
    return Object.fromEntries(entries.filter(([, item]) => item !== undefined));
  }
  const [before, mine, other] = [base, ours, theirs].map(stringify);
  if (mine === before) return theirs;
  if (other !== before && other !== mine) conflict();
  return ours;
}

export class Merger<T> {
  private readonly options: object;

  constructor(private readonly codec: Codec<T>) {
    const { userData, maxDepth, generateCode, loneSurrogates } = codec.options;
    const shared = { userData, maxDepth, generateCode, loneSurrogates };
    this.options = { ...shared, plain: true, indent: 0, deepGraphs: true };
  }

  /** The state as it is now, for `merge`. */
  snapshot(value: T): string {
    return json.encode(value, this.codec.type, this.options);
  }

  /** Applies to `theirs` what changed from `base` to `ours`; `undefined` if that is not safe. */
  merge(base: string, ours: string, theirs: string): Merged<T> | undefined {
    let hasConflict = false;
    let text = base === ours ? theirs : ours;
    let differs = text !== ours;
    if (base !== ours && base !== theirs) {
      const [before, mine, other] = [base, ours, theirs].map((each) => JSON.parse(each));
      // An id from one document could stand for another object in the other.
      if (new Set([before, mine, other].map((tree) => linksIn(tree).join())).size > 1) return;
      text = stringify(mergeNodes(before, mine, other, () => (hasConflict = true)))!;
      differs = text !== stringify(mine);
    }
    return { value: json.decode(text, this.codec.type, this.options), hasConflict, differs };
  }
}
