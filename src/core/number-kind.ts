import { ArchiveError } from "./errors.js";

/** Which C++ arithmetic type a number is stored as. */
export interface NumberKind {
  /** The name under `t`. */
  readonly name: string;
  /** The name that a C++ compiler on Linux gives it. */
  readonly cppName: string;
  /** Its width in the binary formats. */
  readonly bytes: number;
  readonly signed: boolean;
  /** The range of an integer that is held as a JavaScript number. */
  readonly min: number;
  readonly max: number;
}

export function numberKind(name: string, cppName: string, bytes: number): NumberKind {
  const signed = name[0] !== "u";
  const max = Math.min(2 ** (8 * bytes - (signed ? 1 : 0)) - 1, Number.MAX_SAFE_INTEGER);
  const min = signed ? Math.max(-max - 1, Number.MIN_SAFE_INTEGER) : 0;
  return { name, cppName, bytes, signed, min, max };
}

export const INT8 = /* @__PURE__ */ numberKind("int8", "signed char", 1);
export const UINT8 = /* @__PURE__ */ numberKind("uint8", "unsigned char", 1);
export const UINT32 = /* @__PURE__ */ numberKind("uint32", "unsigned int", 4);

/** "uint8 (0 to 255)", for messages. */
export function rangeOf(kind: NumberKind): string {
  return `${kind.name} (${kind.min} to ${kind.max})`;
}

export function fitsBigInt(value: bigint, kind: NumberKind): boolean {
  return value === (kind.signed ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value));
}

export function inexactLongDouble(nearest: number): ArchiveError {
  const reason = `no number holds this long double exactly; set roundLongDoubles to load it as ${nearest}`;
  return new ArchiveError("out_of_range", reason);
}
