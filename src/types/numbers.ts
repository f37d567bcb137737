import { ArchiveError, mismatch } from "../core/errors.js";
import {
  INT8,
  type NumberKind,
  UINT32,
  UINT8,
  fitsBigInt,
  numberKind,
  rangeOf,
} from "../core/number-kind.js";
import { type Type, defineType } from "../core/type.js";

function wrongNumber(expected: string, value: unknown, wanted: string): ArchiveError {
  return mismatch(expected, value, typeof value === wanted ? "out_of_range" : "wrong_type");
}

function integer(kind: NumberKind): Type<number> {
  const { min, max } = kind;
  return defineType<number>({
    name: kind.cppName,
    minBytes: kind.bytes,
    description: { kind: "integer", number: kind },
    save(ar, value) {
      if (Number.isInteger(value) && value >= min && value <= max) ar.writeInt(value, kind);
      else throw wrongNumber(rangeOf(kind), value, "number");
    },
    load: (ar) => ar.readInt(kind),
  });
}

function sizedInteger(name: string, cppName: string, bytes: number): Type<number> {
  return integer(numberKind(name, cppName, bytes));
}

function bigInteger(name: string, cppName: string): Type<bigint> {
  const kind = numberKind(name, cppName, 8);
  return defineType<bigint>({
    name: cppName,
    minBytes: 8,
    description: { kind: "bigInteger", number: kind },
    save(ar, value) {
      if (typeof value === "bigint" && fitsBigInt(value, kind)) ar.writeBigInt(value, kind);
      else throw wrongNumber(`a bigint that fits ${name}`, value, "bigint");
    },
    load: (ar) => ar.readBigInt(kind),
  });
}

function float(name: string, cppName: string, bytes: number): Type<number> {
  const kind = numberKind(name, cppName, bytes);
  return defineType<number>({
    name: cppName,
    minBytes: bytes,
    description: { kind: "float", number: kind },
    save(ar, value) {
      if (typeof value !== "number") throw mismatch(name, value);
      if (bytes === 4 && Number.isFinite(value) && !Number.isFinite(Math.fround(value))) {
        throw mismatch("float32 (up to 3.4e38)", value, "out_of_range");
      }
      ar.writeFloat(value, kind);
    },
    load: (ar) => ar.readFloat(kind),
  });
}

export const bool: Type<boolean> = /* @__PURE__ */ defineType<boolean>({
  name: "bool",
  minBytes: 1,
  description: { kind: "bool" },
  save(ar, value) {
    if (typeof value !== "boolean") throw mismatch("a boolean", value);
    ar.writeBool(value);
  },
  load: (ar) => ar.readBool(),
});

export const int8: Type<number> = /* @__PURE__ */ integer(INT8);
export const uint8: Type<number> = /* @__PURE__ */ integer(UINT8);
export const int16: Type<number> = /* @__PURE__ */ sizedInteger("int16", "short", 2);
export const uint16: Type<number> = /* @__PURE__ */ sizedInteger("uint16", "unsigned short", 2);
export const int32: Type<number> = /* @__PURE__ */ sizedInteger("int32", "int", 4);
export const uint32: Type<number> = /* @__PURE__ */ integer(UINT32);

export const int64: Type<bigint> = /* @__PURE__ */ bigInteger("int64", "long");
export const uint64: Type<bigint> = /* @__PURE__ */ bigInteger("uint64", "unsigned long");
/** As `int64`, but quoted in JSON, where C++ on Linux insists on that. */
export const longLong: Type<bigint> = /* @__PURE__ */ bigInteger("longLong", "long long");
/** As `uint64`, but quoted in JSON, where C++ on Linux insists on that. */
export const ulongLong: Type<bigint> = /* @__PURE__ */ bigInteger(
  "ulongLong",
  "unsigned long long",
);

/** An `int64_t` held as a number; an error outside the safe integers. */
export const int64AsNumber: Type<number> = /* @__PURE__ */ sizedInteger("int64AsNumber", "long", 8);
/** A `uint64_t` or `size_t` held as a number; an error outside the safe integers. */
export const uint64AsNumber: Type<number> = /* @__PURE__ */ sizedInteger(
  "uint64AsNumber",
  "unsigned long",
  8,
);

/** Saving rounds to the nearest `float`. */
export const float32: Type<number> = /* @__PURE__ */ float("float32", "float", 4);
export const float64: Type<number> = /* @__PURE__ */ float("float64", "double", 8);
/** Any number: as `float64`, but JSON has no `.0` after a whole one. */
export const number: Type<number> = /* @__PURE__ */ float("number", "double", 8);
