import { ArchiveError } from "./errors.js";

/** Marks the first sight of a pointer or a polymorphic name; only then does its data follow. */
export const FIRST_SIGHT = 0x80000000;

/** What an object is shared as: its class, or else its type. `undefined` is never checked. */
export type PointeeKey = object | undefined;

function checkSameType(first: PointeeKey, again: PointeeKey): void {
  if (first === again || !first || !again) return;
  const [a, b] = [first, again].map((key) => (key as { name: string }).name);
  const reason = `this pointer to ${b} refers to an object stored as ${a === b ? "another " : ""}${a}; every pointer to an object needs the same type, declared once`;
  throw new ArchiveError("pointer", reason);
}

function unfinished(): ArchiveError {
  return new ArchiveError(
    "cycle",
    "a cycle leads back to a value that loadAndConstruct, or a type like it, has not finished; put that link in ar.defer",
  );
}

/** The objects and polymorphic names that an output archive has seen. Holds them strongly. */
export class SavedIdentities {
  private readonly ids = new Map<unknown, number>();
  private readonly keys: PointeeKey[] = [undefined];
  private readonly names = new Map<string, number>();
  /** Ids whose values will not exist yet, on loading, while their contents are read. */
  readonly unfinished = new Set<number>();

  pointer(value: unknown, key: PointeeKey): number {
    const hasIdentity = typeof value === "object" || typeof value === "function";
    const known = hasIdentity ? this.ids.get(value) : undefined;
    if (known === undefined) {
      const id = this.keys.push(key) - 1;
      if (hasIdentity) this.ids.set(value, id);
      return id + FIRST_SIGHT;
    }
    checkSameType(this.keys[known], key);
    if (this.unfinished.size > 0 && this.unfinished.has(known)) throw unfinished();
    return known;
  }

  name(name: string): number {
    const known = this.names.get(name);
    return known ?? this.names.set(name, this.names.size + 1).size + FIRST_SIGHT;
  }
}

/** A shared object of an input archive. */
export interface Pointee {
  value: unknown;
  readonly key: PointeeKey;
  state: "loading" | "ready" | "ambiguous";
}

/** The objects and polymorphic names that an input archive has read. */
export class LoadedIdentities {
  // Ids nearly always count up from 1. The others go in a map, so that none can size the array.
  private readonly inOrder: (Pointee | undefined)[] = [undefined];
  private readonly outOfOrder = new Map<number, Pointee>();
  private readonly names = new Map<number, string>();

  add(id: number, pointee: Pointee): Pointee {
    const earlier = this.find(id);
    // An item copied in a text file repeats its id, which is harmless until something refers to it.
    if (earlier) earlier.state = "ambiguous";
    else if (id === this.inOrder.length) this.inOrder.push(pointee);
    else this.outOfOrder.set(id, pointee);
    return pointee;
  }

  pointer(id: number, key: PointeeKey): unknown {
    const pointee = this.find(id);
    if (!pointee) throw unknownId("pointer", id);
    if (pointee.state === "loading") throw unfinished();
    if (pointee.state === "ambiguous") throw reusedId("pointer", id);
    checkSameType(pointee.key, key);
    return pointee.value;
  }

  addName(id: number, name: string): void {
    if ((this.names.get(id) ?? name) !== name) throw reusedId("polymorphic", id);
    this.names.set(id, name);
  }

  name(id: number): string {
    const name = this.names.get(id);
    if (name === undefined) throw unknownId("polymorphic", id);
    return name;
  }

  private find(id: number): Pointee | undefined {
    const pointee = id < this.inOrder.length ? this.inOrder[id] : undefined;
    return pointee ?? (this.outOfOrder.size > 0 ? this.outOfOrder.get(id) : undefined);
  }
}

function unknownId(code: "pointer" | "polymorphic", id: number): ArchiveError {
  const reason = `unknown ${code} id ${id}: its first use (id ${id + FIRST_SIGHT}) was skipped, deleted or comes later`;
  return new ArchiveError(code, reason);
}

function reusedId(code: "pointer" | "polymorphic", id: number): ArchiveError {
  return new ArchiveError(code, `${code} id ${id} is defined twice`);
}
