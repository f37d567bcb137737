// The keys at the top of a zustand state. zustand lays a loaded state over its current one, and saves
// only what `partialize` picks, so a key that is absent there means other things than it does below.

import { jsonArchives } from "../archives/json/archives.js";
import { type Description, resolved } from "../core/description.js";
import { isPlainObject } from "../core/errors.js";
import type { Fields } from "../core/fields.js";
import { decodeBytes, encodeBytes } from "../core/format.js";
import type { Type } from "../core/type.js";
import { unlessRefused } from "./codec.js";
import { fillBlanks } from "./load/untyped-root.js";

const PLAIN = { plain: true, deepGraphs: true, indent: 0 };

function filterKeys<T>(state: T, isKept: (key: string) => boolean): T {
  if (!isPlainObject(state)) return state;
  return Object.fromEntries(Object.entries(state).filter(([key]) => isKept(key))) as T;
}

/** `state`, less the keys that `model` lacks. */
export function withKeysOf<T>(model: unknown, state: T): T {
  return filterKeys(state, (key) => Object.hasOwn(Object(model), key));
}

function blanks(keys: readonly string[]): Fields {
  return Object.fromEntries(keys.map((key) => [key, undefined]));
}

export class TopKeys<T> {
  /** The keys that zustand has asked to save. One that it then leaves out has been deleted. */
  private saved: Set<string> | undefined = undefined;
  /** The state of another version, as `migrate` got it, less the keys that the type is known to have. */
  private old: Fields = {};

  constructor(
    private readonly type: Type<T>,
    private readonly initial: () => T | undefined,
  ) {}

  toMigrate(state: T): T {
    this.old = { ...state } as Fields;
    return state;
  }

  toMerge(state: T): T {
    const { description } = this;
    if (!isPlainObject(state)) return state;
    // An absent `t.maybe` would come back from the current state.
    if (description.kind === "struct")
      return { ...blanks(Object.keys(description.fields)), ...state };
    // zustand saves after every change. Before the first, `initial` has no change to overwrite.
    if (description.kind !== "dynamic" || this.saved) return state;
    const added = {};
    fillBlanks(added, this.initial);
    return { ...added, ...state };
  }

  toSave(state: T): T {
    if (!isPlainObject(state)) return state;
    const { kind } = this.description;
    const deleted = kind === "dynamic" || kind === "schema" ? this.deletedFrom(state) : [];
    return { ...this.withoutOutdated(state), ...blanks(deleted) } as T;
  }

  /** What zustand would have saved in place of `state`, before any change. */
  firstStateLike(state: T): T {
    const { description } = this;
    return withKeysOf(description.kind === "struct" ? description.fields : state, this.initial()!);
  }

  private get description(): Description {
    return resolved(this.type).description;
  }

  /** A `migrate` that spreads the old state leaves keys in it that the type has no more. */
  private withoutOutdated(state: Fields): Fields {
    const { old } = this;
    const isOld = (key: string): boolean => Object.hasOwn(old, key) && old[key] === state[key];
    const known = Object.keys(state).some(isOld) && this.knownKeysOf(state);
    if (!known) return state;
    for (const key of known) delete old[key];
    return filterKeys(state, (key) => !isOld(key));
  }

  /** A schema shows which keys it has only by what it loads. */
  private knownKeysOf(state: Fields): string[] | undefined {
    const { description, type } = this;
    if (description.kind === "struct") return Object.keys(description.fields);
    if (description.kind !== "schema") return undefined;
    return unlessRefused(() => {
      const bytes = encodeBytes(
        jsonArchives,
        description.inputOf(state),
        description.stored,
        PLAIN,
      );
      return Object.keys(Object(decodeBytes(jsonArchives, bytes, type, PLAIN)));
    });
  }

  /** The keys that are gone from the state, and would come back from the first one. */
  private deletedFrom(state: Fields): string[] {
    const saved = (this.saved ??= new Set());
    for (const key of Object.keys(state)) saved.add(key);
    const deleted = [...saved].filter((key) => !Object.hasOwn(state, key));
    const first = deleted.length > 0 ? Object(this.initial()) : {};
    return deleted.filter((key) => Object.hasOwn(first, key));
  }
}
