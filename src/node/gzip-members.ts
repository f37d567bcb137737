// Node's zlib cannot stream while blocking, so a large file is a row of gzip members, which
// RFC 1952 reads as one. Each but the last is marked with its own length, in the extra field "ct".
// A reader can then step from one to the next, and knows that a file cannot end with a marked one.

import { concat } from "../core/io.js";

/** How many bytes a marked member expands to. Readers take this from its trailer. */
export const MEMBER_SIZE = 4 << 20;

export const SIGNATURE = [0x1f, 0x8b, 8];

const FLAGS_AT = 3;
const HAS_EXTRA_FIELD = 4;
const PLAIN_HEADER_SIZE = 10;
// The size of all extra fields, then the name and the size of ours.
const FIELD = [8, 0, 0x63, 0x74, 4, 0];
const LENGTH_AT = PLAIN_HEADER_SIZE + FIELD.length;
const TRAILER_SIZE = 8;

export const MARKED_HEADER_SIZE = LENGTH_AT + 4;

export function holdsAt(bytes: Uint8Array, at: number, expected: readonly number[]): boolean {
  return expected.every((byte, index) => bytes[at + index] === byte);
}

export function uint32At(bytes: Uint8Array, at: number): number {
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(at, true);
}

/** Marks a member as zlib makes it, which has no optional field. */
export function marked(member: Uint8Array): Uint8Array {
  const header = new Uint8Array(MARKED_HEADER_SIZE);
  header.set(member.subarray(0, PLAIN_HEADER_SIZE));
  header[FLAGS_AT] = HAS_EXTRA_FIELD;
  header.set(FIELD, PLAIN_HEADER_SIZE);
  const rest = member.subarray(PLAIN_HEADER_SIZE);
  new DataView(header.buffer).setUint32(LENGTH_AT, header.length + rest.length, true);
  return concat([header, rest]);
}

/** The length of the member that begins with `header`, if it is marked. */
export function markedLength(header: Uint8Array): number | undefined {
  const isMarked =
    header.length === MARKED_HEADER_SIZE &&
    holdsAt(header, 0, [...SIGNATURE, HAS_EXTRA_FIELD]) &&
    holdsAt(header, PLAIN_HEADER_SIZE, FIELD);
  const length = isMarked ? uint32At(header, LENGTH_AT) : 0;
  return length > MARKED_HEADER_SIZE + TRAILER_SIZE ? length : undefined;
}
