import { ArchiveError } from "./errors.js";
import type { UnknownType } from "./type.js";

/** Marks the first sight of a pointer or a polymorphic name; only then does its data follow. */
export const FIRST_SIGHT = 0x80000000;

/** Added to the id of an object that `deepGraphs` has put off. C++ refuses that as an unknown id. */
export const PUT_OFF_MARK = 0x40000000;

/** Objects whose data waits for the open pointer number `owner` to end. */
export interface PutOff {
  readonly owner: number;
  readonly objects: { id: number; value: unknown; type: UnknownType }[];
}

/** The objects and polymorphic names that an archive has seen. It holds them strongly. */
export interface Identities<Table> {
  readonly pointer: Table;
  readonly polymorphic: Table;
  /** By id, the class or type that an object is shared as; `null` while no cycle can reach it. */
  readonly sharedAs: (object | null | undefined)[];
  /** How many shared pointers are open around the value at hand. */
  openPointers: number;
  putOff: PutOff | undefined;
}

export function newIdentities<Table>(pointer: Table, polymorphic: Table): Identities<Table> {
  return { pointer, polymorphic, sharedAs: [], openPointers: 0, putOff: undefined };
}

export type SavedIds = Map<unknown, number>;
/** By id. Ids nearly always count up from 1; a wild one makes the array sparse, not large. */
export type LoadedIds = unknown[];

export function savedId(ids: SavedIds, key: unknown): number {
  return ids.get(key) ?? ids.set(key, ids.size + 1).size + FIRST_SIGHT;
}

const AMBIGUOUS = /* @__PURE__ */ Symbol.for("cereal-ts.ambiguous");

/** An item copied in a text file repeats its id, which is harmless until something refers to it. */
export function define(ids: LoadedIds, id: number, value: unknown): void {
  ids[id] = id < ids.length && id in ids && ids[id] !== value ? AMBIGUOUS : value;
}

export function lookUp(ids: LoadedIds, id: number, code: "pointer" | "polymorphic"): unknown {
  if (ids[id] === AMBIGUOUS) throw new ArchiveError(code, `${code} id ${id} is defined twice`);
  if (id in ids) return ids[id];
  const reason = `unknown ${code} id ${id}: its first use (id ${id + FIRST_SIGHT}) was skipped, deleted or comes later`;
  throw new ArchiveError(code, reason);
}
