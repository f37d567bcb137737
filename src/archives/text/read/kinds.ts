import { ArchiveError, describe, shorten } from "../../../core/errors.js";
import { type Document, NodeFlag, Kind, Slot } from "./document.js";

/** What a load can use, as a set of bits. */
export const enum Want {
  Node = 1,
  String = 2,
  Number = 4,
  Bool = 8,
  Null = 16,
  Any = 31,
}

// By `Kind`.
const SERVES: readonly number[] = [
  Want.Node,
  Want.Node,
  Want.String,
  Want.Number,
  Want.Bool,
  Want.Bool,
  Want.Null,
];

/** The loads that a value can serve. */
export function serves(document: Document, node: number): number {
  const kind = document.kind(node);
  if (kind !== Kind.Text) return SERVES[kind];
  const isEmpty = document.tape[node + Slot.Start] === document.tape[node + Slot.End];
  return Want.String | (isEmpty ? Want.Node : Want.Number | Want.Bool);
}

export function unexpected(document: Document, node: number, expected: string): ArchiveError {
  const kind = document.kind(node);
  let found: string;
  if (kind === Kind.Array) found = "an array";
  else if (kind !== Kind.Object) {
    const text = document.text(node);
    found = kind === Kind.String || kind === Kind.Text ? describe(text) : shorten(text);
  } else if (!document.isUntyped) found = "an object";
  else found = document.tape[node] & NodeFlag.Wide ? "stray text among the elements" : "elements";
  return new ArchiveError("wrong_type", `expected ${expected}, found ${found}`);
}
