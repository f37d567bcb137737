import type { InputLocation } from "./errors.js";

/** @internal What a text file holds for a value. In XML, all but an element with children is "text". */
export type StoredKind = "object" | "array" | "string" | "number" | "boolean" | "null" | "text";

/** @internal A value in a text file, to be looked at without being read. */
export interface Stored {
  /** Tells it from every other value of the file. */
  readonly node: number;
  readonly kind: StoredKind;
  /** Its key, in an object. */
  name(): string;
  /** The text of a scalar, without quotes and escapes. */
  text(): string;
  children(): Iterable<Stored>;
  location(): InputLocation;
}
