// The keys that a load found and nothing read. Each belongs to the object that was loaded beside it,
// and a save writes it back into that object.

import type { PlacedChild } from "../../core/parsed.js";
import { Places } from "./places.js";

interface Entry {
  /** The struct or class whose node held the keys. */
  readonly owner: unknown;
  readonly keys: readonly PlacedChild[];
}

export class UnknownKeys {
  private readonly byObject = new Map<object, Entry[]>();
  /** Keys that a hook never loads but does save, so that it writes them itself. */
  private readonly ownNames = new Map<unknown, Set<string>>();
  private places: Places | undefined = undefined;
  private written = 0;

  get isEmpty(): boolean {
    return this.byObject.size === 0;
  }

  clear(): void {
    this.byObject.clear();
  }

  add(object: object, owner: unknown, keys: readonly PlacedChild[]): void {
    const entries = this.byObject.get(object);
    if (entries) entries.push({ owner, keys });
    else this.byObject.set(object, [{ owner, keys }]);
  }

  /** The keys to write into this object's node. */
  of(object: object, owner: unknown): readonly PlacedChild[] | undefined {
    const keys = this.byObject.get(object)?.find((entry) => entry.owner === owner)?.keys;
    if (!keys) return undefined;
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
    let isSure = true;
    if (!this.locateIn(state)) {
      const { heirs, isInDoubt } = before.heirsIn(state, this.places!.seen);
      for (const [old, heir] of heirs)
        if (byObject.has(old)) byObject.set(heir, byObject.get(old)!);
      isSure = !isInDoubt;
      this.locateIn(state);
    }
    this.written = 0;
    const result = save();
    return [result, !isSure || this.written < (this.places?.count ?? 0)];
  }
}
