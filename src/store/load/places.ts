// Redux, zustand and `store.set` replace objects with changed copies. This remembers where some objects
// stood in a state, to find what has taken their places.

import { isObject, tagOf } from "../../core/errors.js";
import { isIdName, isTagName } from "../sameness.js";

/** An object that is tracked, or that leads to one. */
interface Place {
  readonly object: object;
  /** By their keys or, in a list, by their objects. */
  readonly inner: Map<unknown, Place>;
  /** All the items, if it is a list. */
  readonly items: readonly unknown[] | undefined;
}

type Fields = Record<string, unknown>;

function itemsOf(object: object): readonly unknown[] | undefined {
  if (Array.isArray(object)) return object;
  return tagOf(object) === "Set" ? [...(object as Set<unknown>)] : undefined;
}

function forEachChild(object: object, visit: (child: unknown, key: unknown) => void): void {
  const items = itemsOf(object);
  if (items) for (const item of items) visit(item, item);
  else if (tagOf(object) === "Map") {
    // A key that is an object would not be found again in a copy.
    for (const [key, value] of object as Map<unknown, unknown>)
      if (!isObject(key)) visit(value, key);
  } else if (!ArrayBuffer.isView(object)) {
    for (const key of Object.keys(object)) visit((object as Fields)[key], key);
  }
}

function childAt(object: object, key: unknown): unknown {
  if (tagOf(object) === "Map") return (object as Map<unknown, unknown>).get(key);
  return Object.hasOwn(object, key as string) ? (object as Fields)[key as string] : undefined;
}

/** Equal for values of equal content, as far as that is near enough to see. */
function contentOf(value: unknown, levels = 4): string {
  if (!isObject(value)) return typeof value === "string" ? JSON.stringify(value) : String(value);
  if (tagOf(value) === "Date") return `@${Number(value)}`;
  const parts: string[] = [];
  if (levels > 0)
    forEachChild(value, (child, key) =>
      parts.push(`${key === child ? "" : String(key)}:${contentOf(child, levels - 1)}`),
    );
  return `{${(itemsOf(value) ? parts : parts.sort()).join()}}`;
}

function idOf(object: object): string | undefined {
  const name = Object.keys(object).find(isIdName);
  return name && `#${contentOf((object as Fields)[name])}`;
}

function isAnother(old: object, now: object): boolean {
  const differs = (name: string): boolean =>
    (isIdName(name) || isTagName(name)) &&
    contentOf((old as Fields)[name]) !== contentOf((now as Fields)[name]);
  return !itemsOf(old) && Object.keys(old).some(differs);
}

/** Whether an item without an id is evidently a changed copy: it has the same texts, or most fields. */
function isCopy(old: object, now: object): boolean {
  let [same, changed, changedTexts] = [0, 0, 0];
  forEachChild(old, (value, key) => {
    if (contentOf(value) !== contentOf(childAt(now, key))) {
      changed++;
      if (typeof value === "string") changedTexts++;
    } else if (value && contentOf(value) !== "{}") same++;
  });
  return changedTexts === 0 ? same > 0 : same > changed;
}

export class Places {
  /** The objects that the search came by. */
  readonly seen = new Set<unknown>();
  /** How many of the tracked objects it found. */
  readonly count: number = 0;
  readonly isComplete: boolean;
  private readonly root: Place | undefined;

  constructor(
    state: unknown,
    private readonly tracked: ReadonlyMap<object, unknown>,
  ) {
    const { seen } = this;
    const [objects, parents, keys]: [object[], number[], unknown[]] = [[], [], []];
    const places: (Place | undefined)[] = [];
    let at = -1;
    const visit = (child: unknown, key: unknown): void => {
      if (!isObject(child) || seen.size === seen.add(child).size) return;
      objects.push(child);
      parents.push(at);
      keys.push(key);
      if (tracked.has(child)) (this.count as number)++;
    };
    // Breadth first, since that can stop long before the leaves.
    for (visit(state, null); this.count < tracked.size && ++at < objects.length;)
      forEachChild(objects[at], visit);
    this.isComplete = this.count === tracked.size;

    const placeAt = (index: number): Place => {
      const object = objects[index];
      return (places[index] ??= { object, inner: new Map(), items: itemsOf(object)?.slice() });
    };
    for (let index = objects.length - 1; index > 0; index--) {
      if (places[index] || tracked.has(objects[index]))
        placeAt(parents[index]).inner.set(keys[index], placeAt(index));
    }
    this.root = this.count > 0 ? placeAt(0) : undefined;
  }

  /**
   * For objects that are not among those `present` in `state`, the copies that stand for them now.
   * `isInDoubt` is set if some item of a list may have been either changed or deleted.
   */
  heirsIn(
    state: unknown,
    present: Set<unknown>,
  ): { heirs: Map<object, object>; isInDoubt: boolean } {
    const heirs = new Map<object, object>();
    let isInDoubt = false;
    const pairs: [Place, unknown][] = this.root ? [[this.root, state]] : [];
    for (const [place, found] of pairs) {
      const { object, inner, items } = place;
      const now = present.has(object) ? object : found;
      if (!isObject(now)) continue;
      if (now !== object) {
        if (this.seen.has(now) || this.tracked.has(now) || isAnother(object, now)) continue;
        heirs.set(object, now);
      }
      const copies = items && this.copiesAmong(items, itemsOf(now) ?? [], present);
      for (const [key, child] of inner) {
        isInDoubt ||= copies?.get(key) === null;
        pairs.push([child, copies ? copies.get(key) : childAt(now, key)]);
      }
    }
    return { heirs, isInDoubt };
  }

  /** For the old items that are gone, their copies: by id, by content, or by place and likeness. */
  private copiesAmong(
    before: readonly unknown[],
    after: readonly unknown[],
    present: Set<unknown>,
  ): Map<unknown, object | null> {
    const copies = new Map<unknown, object | null>();
    const gone = before.filter((item): item is object => isObject(item) && !present.has(item));
    if (gone.length === 0) return copies;
    const fresh = new Set(
      after.filter((item): item is object => isObject(item) && !this.seen.has(item)),
    );
    const [oldByKey, freshByKey] = [gone, [...fresh]].map((items) => {
      const groups = new Map<string, object[]>();
      for (const item of items) {
        const key = idOf(item) ?? contentOf(item);
        if (!groups.get(key)?.push(item)) groups.set(key, [item]);
      }
      return groups;
    });
    const unmatched = new Set(gone);
    for (const [key, olds] of oldByKey) {
      const candidates = freshByKey.get(key) ?? [];
      if (candidates.length === 0 && key[0] !== "#") continue;
      for (const candidate of candidates) fresh.delete(candidate);
      olds.forEach((old, index) => {
        unmatched.delete(old);
        // Of items that look alike, nothing tells which one went.
        if (candidates.length > 0)
          copies.set(old, candidates.length < olds.length ? null : candidates[index]);
      });
    }
    const rest = [...fresh];
    if (rest.length === 0) return copies;
    [...unmatched].forEach((old, index) => {
      const isSure = rest.length === unmatched.size && isCopy(old, rest[index]);
      copies.set(old, isSure ? rest[index] : null);
    });
    return copies;
  }
}
