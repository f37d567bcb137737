// References in text. Sorting keys can put one before its object, so they are settled at the end.

import { ArchiveError, isObject, mismatch } from "../../core/errors.js";
import { type Fields, setField } from "../../core/fields.js";
import { type LeafKind, make } from "./kinds.js";
import { checkEntries } from "./limits.js";

/** Stands in for the object with an id, or for a view whose buffer is a reference. */
export class Pending {
  view: object | undefined = undefined;

  constructor(readonly id: number | undefined) {}
}

function checkId(id: unknown): number {
  if (Number.isSafeInteger(id)) return id as number;
  throw mismatch("a whole number as an id", id);
}

export class Links {
  private readonly objects = new Map<number, object>();
  private readonly views: [Pending, LeafKind, unknown][] = [];
  private readonly places: [object, string | number, Pending][] = [];
  private readonly fills: [unknown, (payload: unknown) => void][] = [];

  define(id: unknown, value: unknown): void {
    if (!isObject(value) || (value instanceof Pending && value.id !== undefined))
      throw new ArchiveError("malformed", "only an object, and no reference, may have an ~id");
    const { objects } = this;
    checkEntries(objects.size + 1, "objects");
    if (objects.size === objects.set(checkId(id), value).size)
      throw new ArchiveError("pointer", `~id ${id} is defined twice`);
  }

  refer(id: unknown): object {
    return this.objects.get(checkId(id)) ?? new Pending(id as number);
  }

  makeLater(kind: LeafKind, payload: unknown): Pending {
    const pending = new Pending(undefined);
    this.views.push([pending, kind, payload]);
    return pending;
  }

  putLater(holder: object, key: string | number, pending: Pending): void {
    this.places.push([holder, key, pending]);
  }

  fillLater(payload: unknown, fill: (payload: unknown) => void): void {
    this.fills.push([payload, fill]);
  }

  /** Completes every object, and returns the root. */
  settle(root: unknown): unknown {
    for (const [pending, kind, stored] of this.views) {
      const payload = this.resolve(stored);
      // One item more than any payload has is enough to refuse a long one.
      const parts = Array.isArray(payload) && payload.slice(0, 4).map((part) => this.resolve(part));
      pending.view = make(kind, parts || payload);
    }
    for (const [holder, key, pending] of this.places)
      setField(holder as Fields, key as string, this.resolve(pending));
    for (const [payload, fill] of this.fills) fill(this.resolve(payload));
    return this.resolve(root);
  }

  private resolve(value: unknown): unknown {
    if (!(value instanceof Pending)) return value;
    if (value.id === undefined) return value.view;
    const object = this.objects.get(value.id);
    if (object) return this.resolve(object);
    throw new ArchiveError("pointer", `~ref ${value.id} refers to nothing: no object has that ~id`);
  }
}
