// What sets, maps and records share.

import { ArchiveError, describe, mismatch } from "../core/errors.js";
import type { InputArchive } from "../core/input-archive.js";
import type { OutputArchive } from "../core/output-archive.js";
import { type Type, type UnknownType, erased } from "../core/type.js";
import { checkLength } from "./tuples.js";

export function duplicate(key: unknown): ArchiveError {
  return new ArchiveError("duplicate_key", `the key ${describe(key)} occurs twice`);
}

/** How a type may store two keys as one: a float's width in bytes, or as strings. */
function blurOf({ description }: UnknownType, seen?: Set<unknown>): number | "string" | undefined {
  switch (description.kind) {
    case "float":
      return description.number.bytes;
    case "longDouble":
      return 16;
    case "string":
      return "string";
    case "lazy":
      // A type may wrap itself.
      return seen?.has(description)
        ? undefined
        : blurOf(description.resolve(), (seen ?? new Set()).add(description));
    case "minimal":
      return blurOf(description.stored, seen);
    case "pointer":
      return description.target && blurOf(description.target, seen);
    case "oneOf":
      return description.members.map((member) => blurOf(member, seen)).sort()[0];
    default:
      return "inner" in description ? blurOf(description.inner, seen) : undefined;
  }
}

/** Keys that differ here may be stored as equal, and such a file would not load. */
export function checkDistinct<K>(ar: OutputArchive, keys: Iterable<K>, type: Type<K>): void {
  const blur = blurOf(erased(type));
  const toWidth = blur === 4 ? Math.fround : Number;
  const round = ar.writtenText?.floatAsReloaded;
  const rounds = blur === 4 || (round && typeof blur === "number");
  if (!rounds && (blur !== "string" || ar.options.loneSurrogates !== "replace")) return;
  const stored = new Set<unknown>();
  for (const key of keys) {
    if (typeof key !== (rounds ? "number" : "string")) continue;
    const form = rounds
      ? toWidth(round?.(toWidth(key as number)) ?? (key as number))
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

/** The size tag and the `key`/`value` nodes that every kind of map shares; pairs in plain JSON. */
export class Entries<K, V> {
  constructor(
    private readonly key: Type<K>,
    private readonly value: Type<V>,
  ) {}

  save(ar: OutputArchive, entries: Iterable<readonly [K, V]>, size: number): void {
    const isPair = ar.formatTraits.tuplesAreArrays;
    ar.writeSize(size);
    let index = 0;
    for (const entry of entries) {
      try {
        if (!Array.isArray(entry) || entry.length !== 2)
          throw mismatch("a [key, value] pair", entry);
        ar.startNode("cereal::MapItem");
        if (isPair) ar.writeSize(2);
        ar.write(isPair ? null : "key", entry[0], this.key, "key");
        ar.write(isPair ? null : "value", entry[1], this.value, "value");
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
    const isPair = ar.formatTraits.tuplesAreArrays;
    const size = ar.readSize(this.key.minBytes + this.value.minBytes);
    for (let index = 0; index < size; index++) {
      try {
        ar.startNode();
        if (isPair) checkLength(ar, 2);
        const key = ar.read(isPair ? null : "key", this.key, "key");
        const value = ar.read(isPair ? null : "value", this.value, "value");
        if (!add(key, value)) throw duplicate(key);
        ar.finishNode();
      } catch (thrown) {
        throw ar.blame(thrown, index);
      }
    }
  }
}
