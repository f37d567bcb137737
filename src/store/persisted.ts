// The document of a zustand store, and what its `migrate` and `merge` need of a loaded one.

import { resolved } from "../core/description.js";
import { isPlainObject } from "../core/errors.js";
import type { Type } from "../core/type.js";
import { number } from "../types/numbers.js";
import { maybe } from "../types/optionals.js";
import { struct } from "../types/struct.js";
import { Codec, type Opened } from "./codec.js";
import type { PersistOptions } from "./options.js";
import { parseStrictly } from "./plain-text.js";
import type { Files } from "./storage.js";
import { fillingRoot } from "./untyped.js";

export type Persisted<T> = { state: T; version?: number };

/** `migrate` may ask for keys that the type has no more. They are hidden, to stay out of the state. */
function addHiddenKeys(state: unknown, stored: unknown): void {
  const pairs = [[state, stored]];
  for (const [loaded, raw] of pairs) {
    if (Array.isArray(loaded) && Array.isArray(raw))
      loaded.forEach((item, index) => pairs.push([item, raw[index]]));
    if (!isPlainObject(loaded) || !isPlainObject(raw) || !Object.isExtensible(loaded)) continue;
    for (const [key, value] of Object.entries(raw)) {
      if (Object.hasOwn(loaded, key)) pairs.push([loaded[key], value]);
      else if (!Object.hasOwn(Object(value), "~undefined"))
        Object.defineProperty(loaded, key, { value, writable: true, configurable: true });
    }
  }
}

export class PersistedCodec<T> extends Codec<Persisted<T>> {
  constructor(
    private readonly state: Type<T>,
    private readonly initial: () => T | undefined,
    key: string,
    files: Files | undefined,
    options: PersistOptions & { version?: number },
  ) {
    const type = struct({ state: fillingRoot(state, initial), version: maybe(number) });
    super(type as unknown as Type<Persisted<T>>, key, files, options);
  }

  override open(bytes: Uint8Array, initial: () => Persisted<T> | undefined): Opened<Persisted<T>> {
    const { version, plain } = this.options as { version?: number; plain?: boolean };
    const stored = (plain ? parseStrictly(bytes) : undefined) as Persisted<T> | undefined;
    if (version !== undefined && typeof stored?.version === "number" && stored.version !== version)
      return { value: stored };
    const opened = super.open(bytes, initial);
    const state = this.withBlanks(opened.value.state);
    if (opened.patch && version === undefined) addHiddenKeys(state, stored?.state);
    return { ...opened, value: { ...opened.value, state } };
  }

  /** zustand lays a loaded state over the first one, from which a deleted key would come back. */
  private withBlanks(state: T): T {
    if (!isPlainObject(state)) return state;
    const { description } = resolved(this.state);
    const keys = Object.keys(
      description.kind === "struct" ? description.fields : (this.initial() ?? {}),
    );
    return { ...Object.fromEntries(keys.map((key) => [key, undefined])), ...state };
  }
}
