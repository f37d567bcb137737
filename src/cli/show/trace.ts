// What a load read before it failed. Its own value is lost by then, so the parts are collected.

import { classOf, resolved } from "../../core/description.js";
import type { PathStep } from "../../core/errors.js";
import { type Fields, setField } from "../../core/fields.js";
import { loadDocument } from "../../core/format.js";
import type { InputArchive } from "../../core/input-archive.js";
import type { LoadObserver } from "../../core/observer.js";
import type { Type, UnknownType } from "../../core/type.js";
import type { ByteFormat } from "../formats.js";
import type { TypesModule } from "../types-module.js";

type ShownPart = [step: PathStep, value: unknown];

/** What there is of a value that was not finished. */
function partialValue(type: UnknownType, parts: readonly ShownPart[]): unknown {
  const [step, last] = parts.at(-1)!;
  // A pointer or a wrapper only passes its value on.
  if (step === undefined) return last;
  if (parts.every(([each]) => typeof each === "number")) return parts.map(([, item]) => item);
  if (/map$/.test(resolved(type).description.kind)) {
    const entryAt = ([each, key]: ShownPart, at: number): ShownPart[] =>
      each === "key" && at + 1 < parts.length ? [[key as PathStep, parts[at + 1][1]]] : [];
    return new Map(parts.flatMap(entryAt));
  }
  const object: Fields = {};
  let unnamed = 0;
  for (const [name, value] of parts) {
    const isFree = typeof name === "string" && !Object.hasOwn(object, name);
    setField(object, isFree ? name : `value${unnamed++}`, value);
  }
  return Object.setPrototypeOf(object, classOf(resolved(type))?.prototype ?? Object.prototype);
}

class Collector implements LoadObserver {
  /** Those of the value that is being read. */
  parts: ShownPart[] = [];

  constructor(private readonly ar: InputArchive) {}

  read<T>(_name: string | null, type: Type<T>, step: PathStep, target: T | undefined): T {
    const outer = this.parts;
    const parts: ShownPart[] = (this.parts = []);
    try {
      const value = type.load(this.ar, target);
      outer.push([step, value]);
      return value;
    } catch (error) {
      if (parts.length > 0) outer.push([step, partialValue(type as UnknownType, parts)]);
      throw error;
    } finally {
      this.parts = outer;
    }
  }
}

/** `undefined` if nothing was read. */
export function partialLoad(
  format: ByteFormat,
  bytes: Uint8Array,
  { Root, options }: TypesModule,
): unknown {
  let collector: Collector | undefined;
  try {
    const ar = new format.Input(bytes, options) as InputArchive;
    ar.attachArchiveObserver((collector = new Collector(ar)));
    loadDocument(ar, Root, options);
  } catch {
    // The caller has the error from its own load.
  }
  return collector?.parts[0]?.[1];
}
