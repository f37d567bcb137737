// The keys that a load found and nothing read. Each belongs to the object that was loaded beside it,
// and a save writes it back into that object.

import type { PlacedChild } from "../../core/parsed.js";
import { Heirs } from "./heirs.js";
import { Places } from "./places.js";

interface OwnedKeys {
  /** The struct or class whose node held the keys. */
  readonly owner: unknown;
  readonly keys: readonly PlacedChild[];
}

export class UnknownKeys {
  private readonly byObject = new Map<object, OwnedKeys[]>();
  /** Objects that have left the state. An undo may bring one back. */
  private readonly retired = new WeakMap<object, OwnedKeys[]>();
  /** Keys that a hook never loads but does save, so that it writes them itself. */
  private readonly ownNames = new Map<unknown, Set<string>>();
  private places: Places | undefined = undefined;
  private written = 0;

  get isEmpty(): boolean {
    return this.byObject.size === 0 && !this.places;
  }

  clear(): void {
    this.byObject.clear();
    this.places = undefined;
  }

  add(object: object, owner: unknown, keys: readonly PlacedChild[]): void {
    const entries = this.byObject.get(object);
    if (entries) entries.push({ owner, keys });
    else this.byObject.set(object, [{ owner, keys }]);
  }

  /** The keys to write into this object's node. */
  of(object: object, owner: unknown): readonly PlacedChild[] | undefined {
    const { byObject, retired } = this;
    const entries = byObject.get(object) ?? retired.get(object);
    const keys = entries?.find((entry) => entry.owner === owner)?.keys;
    if (!keys) return undefined;
    if (!byObject.has(object)) byObject.set(object, entries!);
    this.written++;
    const own = this.ownNames.get(owner);
    return own ? keys.filter(({ name }) => !own.has(name)) : keys;
  }

  markAsOwn(owner: unknown, name: string): void {
    this.ownNames.set(owner, (this.ownNames.get(owner) ?? new Set<string>()).add(name));
  }

  /** Notes where the objects stand. False if one is not in the state, as behind a private field. */
  locateIn(state: unknown): boolean {
    this.places = this.isEmpty ? undefined : new Places(state, this.byObject);
    return this.places?.isComplete ?? true;
  }

  /**
   * Runs a save of `state`, after giving the keys of objects that were replaced by copies to those
   * copies. Says too whether a key went missing that was not deleted with its object.
   */
  saving<R>(state: unknown, save: () => R): [result: R, hasLostKeys: boolean] {
    const { byObject, places: before } = this;
    if (!before) return [save(), false];
    const isSure = this.locateIn(state) || this.passOn(before, state);
    const { size } = byObject;
    this.written = 0;
    const result = save();
    const isAllWritten = this.written >= this.places!.count;
    if (byObject.size > size) this.locateIn(state);
    return [result, !isSure || !isAllWritten];
  }

  /** Gives the keys of the objects that have left the state to their copies. False if in doubt. */
  private passOn(before: Places, state: unknown): boolean {
    const { byObject, retired } = this;
    const present = this.places!.seen;
    const heirs = new Heirs(before, state, present);
    for (const [object, entries] of [...byObject]) {
      if (present.has(object)) continue;
      byObject.delete(object);
      retired.set(object, entries);
      const heir = heirs.of(object);
      if (heir) byObject.set(heir, entries);
    }
    this.locateIn(state);
    return !heirs.isInDoubt;
  }
}
