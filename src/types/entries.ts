// What sets, maps and records share.

import { ArchiveError, describe, mismatch } from "../core/errors.js";
import type { InputArchive } from "../core/input-archive.js";
import type { OutputArchive } from "../core/output-archive.js";
import type { Type } from "../core/type.js";
import { resolved } from "./lazy.js";

export function duplicate(key: unknown): ArchiveError {
  return new ArchiveError("duplicate_key", `the key ${describe(key)} occurs twice`);
}

function innermost<T>(type: Type<T>): Type<T> {
  // A type may wrap itself, through `t.lazy`.
  const seen = new Set<unknown>();
  while ((type = resolved(type)).inner && seen.size < seen.add(type).size)
    type = type.inner as Type<T>;
  return type;
}

/** Keys that differ here may be stored as equal, and such a file would not load. */
export function checkDistinct<K>(ar: OutputArchive, keys: Iterable<K>, type: Type<K>): void {
  const { name } = type.inner || type.resolve ? innermost(type) : type;
  const toWidth = name === "float" ? Math.fround : Number;
  const rounds = name === "float" || (ar.round && name.endsWith("double"));
  if (!rounds && (name !== "std::string" || ar.options.loneSurrogates !== "replace")) return;
  const stored = new Set<unknown>();
  for (const key of keys) {
    if (typeof key !== (rounds ? "number" : "string")) continue;
    const form = rounds
      ? toWidth(ar.round?.(toWidth(key as number)) ?? (key as number))
      : (key as string).replace(/\p{Cs}/gu, "\ufffd");
    if (stored.size < stored.add(form).size) continue;
    throw duplicate(key).hint(
      rounds ? "keys are rounded to float32, or to the precision" : "lone surrogates are replaced",
    );
  }
}

/** A hook that adds to a collection while it is being saved would falsify its size tag. */
export function checkUnchanged(saved: number, size: number): void {
  if (saved !== size)
    throw new ArchiveError("misuse", "the collection changed while it was being saved");
}

/** The size tag and the `key`/`value` nodes that every kind of map shares. */
export class Entries<K, V> {
  constructor(
    private readonly key: Type<K>,
    private readonly value: Type<V>,
  ) {}

  save(ar: OutputArchive, entries: Iterable<readonly [K, V]>, size: number): void {
    ar.writeSize(size);
    let index = 0;
    for (const entry of entries) {
      try {
        if (!Array.isArray(entry) || entry.length !== 2)
          throw mismatch("a [key, value] pair", entry);
        ar.startNode("cereal::MapItem");
        ar.write("key", entry[0], this.key, "key");
        ar.write("value", entry[1], this.value, "value");
        ar.finishNode();
      } catch (thrown) {
        throw ar.blame(thrown, index);
      }
      index++;
    }
    checkUnchanged(index, size);
  }

  /** `add` returns false for a key that is there already. */
  load(ar: InputArchive, add: (key: K, value: V) => boolean): void {
    const size = ar.readSize(this.key.minBytes + this.value.minBytes);
    for (let index = 0; index < size; index++) {
      try {
        ar.startNode();
        const key = ar.read("key", this.key, "key");
        if (!add(key, ar.read("value", this.value, "value"))) throw duplicate(key);
        ar.finishNode();
      } catch (thrown) {
        throw ar.blame(thrown, index);
      }
    }
  }
}
