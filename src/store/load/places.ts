// Remembers where some objects stood in a state.

import { isObject, tagOf } from "../../core/errors.js";
import type { Fields } from "../../core/fields.js";

/** An object that is tracked, or that leads to one. */
export interface Place {
  readonly object: object;
  /** By their keys or, in a list, by their objects. */
  inner: Map<unknown, Place> | undefined;
  /** All the items, if it is a list. */
  readonly items: readonly unknown[] | undefined;
}

export function itemsOf(object: object): readonly unknown[] | undefined {
  if (Array.isArray(object)) return object;
  return tagOf(object) === "Set" ? [...(object as Set<unknown>)] : undefined;
}

export function forEachChild(object: object, visit: (child: unknown, key: unknown) => void): void {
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

export function childAt(object: object, key: unknown): unknown {
  if (tagOf(object) === "Map") return (object as Map<unknown, unknown>).get(key);
  return Object.hasOwn(object, key as string) ? (object as Fields)[key as string] : undefined;
}

export class Places {
  /** The objects that the search came by. */
  readonly seen = new Set<unknown>();
  /** How many of the tracked objects it found. */
  readonly count: number = 0;
  readonly isComplete: boolean;
  readonly root: Place | undefined;

  constructor(
    state: unknown,
    readonly tracked: ReadonlyMap<object, unknown>,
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
      return (places[index] ??= { object, inner: undefined, items: itemsOf(object)?.slice() });
    };
    for (let index = objects.length - 1; index > 0; index--) {
      if (places[index] || tracked.has(objects[index]))
        (placeAt(parents[index]).inner ??= new Map()).set(keys[index], placeAt(index));
    }
    this.root = this.count > 0 ? placeAt(0) : undefined;
  }
}
