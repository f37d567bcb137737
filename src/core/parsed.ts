// How everything outside the text archives sees a parsed text.

import type { InputLocation } from "./errors.js";

/** @internal What a text holds for a value. In XML, all but an element with children is "text". */
export type ParsedKind = "object" | "array" | "string" | "number" | "boolean" | "null" | "text";

/** @internal A value in a text, to be looked at without being read. */
export interface ParsedNode {
  /** Its place in the order of the text. The root has 0. */
  readonly index: number;
  readonly kind: ParsedKind;
  /** The text as UTF-8, which the offsets below point into. */
  readonly source: Uint8Array;
  /** Where its value, or its XML element, begins. */
  readonly start: number;
  /** Where the value of a scalar ends, after any quote; in XML, where its text does. */
  readonly end: number;
  /** Its key, in an object. */
  name(): string;
  /** The text of a scalar, without quotes and escapes. */
  text(): string;
  children(): Iterable<ParsedNode>;
  /** The first child of this name. */
  child(name: string): ParsedNode | undefined;
  location(): InputLocation;
}

/** @internal A child, and how many come before it. */
export interface PlacedChild {
  readonly name: string;
  readonly node: ParsedNode;
  readonly position: number;
}

/** @internal A whole text. It outlives the archive that parsed it. */
export interface ParsedDocument {
  readonly root: ParsedNode;
  /** How many nodes it has. */
  readonly size: number;
  /** In JSON and name = value. */
  readonly hasComments: boolean;
  /** How many nodes the load left unread, apart from those inside them. */
  countUnread(): number;
  /** Whether the load took a number with more digits than a double keeps. */
  hasInexactNumber(): boolean;
}

/** @internal What a built-in text archive can tell besides the next value, since it has all its input. */
export interface ParsedText {
  readonly parsedDocumentView: ParsedDocument;
  /** The children of the open node that nothing has read, other than a key's repeats. */
  unreadChildren(): PlacedChild[] | undefined;
  /** Runs the load of the next value. If that throws, the archive can go on behind that value. */
  skipIfFails<T>(load: () => T): T;
  /** The value about to be read, if it is there. */
  peekParsed(): ParsedNode | undefined;
  /** Whether the next value is that of a document whose `name` and `inline` are not given. */
  readonly isAtUnplacedRoot: boolean;
  /** Whether the open node has a version tag. */
  hasVersionTag(): boolean;
  /**
   * Only the first instance of a class has a version tag, and a load may have skipped that one. This
   * gives the tag of a skipped node with the same keys as the open one; `isEarlier` looks only before it.
   */
  versionElsewhere(isEarlier: boolean): number | undefined;
  /** Whether the next child of the open `put_off` node defines this pointer. */
  definesNext(id: number): boolean;
  /** Starts the node that defines this pointer, wherever it is; false if nowhere. */
  startDefinition(id: number): boolean;
}
