// The one way to follow a load or a save: `ar.attachArchiveObserver(observer)`. Edits, stores and the command
// use it. Every member is optional, and those under "each value" turn generated code off.

import type { PathStep } from "./errors.js";
import type { ParsedNode } from "./parsed.js";
import type { Type } from "./type.js";
import type { Versioning } from "./versions.js";

/** @internal The `owner` of an object that no struct or class describes. */
export const UNDECLARED = "undeclared";

/** @internal Which of an archive's methods took a scalar, after its `read` or `write`. */
export type ScalarMethod =
  "Bool" | "Int" | "BigInt" | "Float" | "String" | "Char" | "Null" | "Bytes";

/** @internal */
export interface Observer {
  /**
   * The open node holds the fields of this object: a save is about to write them, and a load has read
   * them. `owner` stands for the struct or class, since an object has a node for each base too.
   */
  object?(object: object, owner: unknown): void;
  /** The open node is an instance of a versioned type, stored as this version, even a newer one. */
  instance?(type: Versioning, version: number): void;
  /** Work is being deferred. Returns what is to run in its place. */
  defer?(work: () => void): () => void;
  /** A built-in archive is about to write a scalar as text, or has read one. */
  scalar?(method: ScalarMethod, value: unknown, name: string | null): void;
  /** The open node has a size tag. */
  sized?(): void;

  // Each value:

  /** A node is about to be started. Only a save is sure to give `typeName`. */
  open?(typeName: string | undefined, name: string | null): void;
  /** The open node has been finished. */
  close?(): void;
}

/** @internal */
export interface LoadObserver extends Observer {
  /** A text archive has taken the node with this `index`, by this name or by position. */
  take?(index: number, name: string | null): void;
  /** A `t.withDefault` was absent. */
  defaulted?(): void;
  /** A schema has made `output` of this node. It is `undefined` if the schema converts its input. */
  validated?(node: ParsedNode, output: unknown): void;

  // Each value:

  /** Loads a value in the archive's place, as a rule by `type.load(ar, target)`. */
  read?<T>(name: string | null, type: Type<T>, step: PathStep, target: T | undefined): T;
  /** The next `read` is a field, whose value so far `holder` has under the same name. */
  field?(holder: object): void;
}

/** @internal */
export interface SaveObserver extends Observer {
  // Each value:

  /** Saves a value in the archive's place, as a rule by `type.save(ar, value)`. */
  write?<T>(name: string | null, type: Type<T>, value: T): void;
}
