// The document of a zustand store, and what its `migrate` and `merge` need of a loaded one.

import { JSONInputArchive } from "../archives/json/input.js";
import { resolved } from "../core/description.js";
import { isPlainObject } from "../core/errors.js";
import type { ParsedNode } from "../core/parsed.js";
import type { Type } from "../core/type.js";
import { number } from "../types/numbers.js";
import { maybe } from "../types/optionals.js";
import { struct } from "../types/struct.js";
import { Codec, type Loaded, stateOf, unlessRefused } from "./codec.js";
import { fillBlanks, markBlanks } from "./load/untyped-root.js";
import type { PersistOptions } from "./options.js";
import type { Files } from "./storage/contract.js";
import { withKeysOf } from "./top-keys.js";

export type Persisted<T> = { state: T; version?: number };

/** What zustand's own storage would make of the text. */
function asPlainData(node: ParsedNode): unknown {
  if (node.kind === "array") return Array.from(node.children(), asPlainData);
  if (node.kind === "object")
    return Object.fromEntries(Array.from(node.children(), (it) => [it.name(), asPlainData(it)]));
  if (node.kind === "string") return node.text();
  if (node.kind === "number") return Number(node.text());
  return node.kind === "null" ? null : node.text().toLowerCase() === "true";
}

/** `migrate` may ask for keys that the type has no more. They are hidden, to stay out of the state. */
function addHiddenKeys(state: unknown, stored: ParsedNode | undefined): void {
  const pairs: [unknown, ParsedNode][] = stored ? [[state, stored]] : [];
  for (const [loaded, node] of pairs) {
    if (Array.isArray(loaded) && node.kind === "array")
      [...node.children()].forEach((item, index) => pairs.push([loaded[index], item]));
    if (!isPlainObject(loaded) || node.kind !== "object" || !Object.isExtensible(loaded)) continue;
    for (const child of node.children()) {
      const key = child.name();
      if (Object.hasOwn(loaded, key)) pairs.push([loaded[key], child]);
      else if (!child.child("~undefined"))
        Object.defineProperty(loaded, key, {
          value: asPlainData(child),
          writable: true,
          configurable: true,
        });
    }
  }
}

/** @internal */
export class PersistedCodec<T> extends Codec<Persisted<T>> {
  declare readonly options: PersistOptions & { version?: number };

  constructor(
    private readonly stateType: Type<T>,
    private readonly firstState: () => T | undefined,
    key: string,
    files: Files | undefined,
    options: PersistOptions & { version?: number },
  ) {
    const type = struct({ state: stateType, version: maybe(number) });
    const initial = (): Persisted<T> => ({ state: firstState()! });
    super(type as unknown as Type<Persisted<T>>, initial, key, files, options);
  }

  override editionOf(value: Persisted<T> | undefined): number {
    return value?.version ?? 0;
  }

  /** The state of another version need not fit the type, and so reaches `migrate` as it is stored. */
  override load(bytes: Uint8Array, salvages?: boolean): Loaded<Persisted<T>> {
    const { version } = this.options;
    const root = version === undefined ? undefined : this.rootOf(bytes);
    const stored = root?.child("version");
    if (stored?.kind !== "number" || Number(stored.text()) === version)
      return super.load(bytes, salvages);
    return { ...stateOf(asPlainData(root!) as Persisted<T>), settled: bytes };
  }

  /** A key at the top may be absent only because `partialize` leaves it out. */
  override toSaved(value: Persisted<T>): Persisted<T> {
    if (!this.isDynamic) return value;
    const copy = (state: T): T => this.asPlainJson().copy({ state }).state;
    return { ...value, state: markBlanks(value.state, this.firstState, copy, true) };
  }

  override afterLoad({ state }: Persisted<T>): boolean {
    return this.isDynamic && fillBlanks(state, () => withKeysOf(state, this.firstState()), state);
  }

  /** Whether `load` gives this document as it is stored. */
  isForeign({ version }: Persisted<T>): boolean {
    const { plain, version: own = version } = this.options;
    return !!plain && version !== undefined && version !== own;
  }

  /** Without a `version`, any state may be on its way to `migrate`. */
  addHiddenKeys(state: T, bytes: Uint8Array): void {
    if (this.options.version === undefined)
      addHiddenKeys(state, this.rootOf(bytes)?.child("state"));
  }

  private get isDynamic(): boolean {
    return resolved(this.stateType).description.kind === "dynamic";
  }

  private rootOf(bytes: Uint8Array): ParsedNode | undefined {
    if (!this.options.plain) return undefined;
    return unlessRefused(() => new JSONInputArchive(bytes, this.options).parsedDocumentView.root);
  }
}
