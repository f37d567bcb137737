import { mismatch, tagOf } from "../core/errors.js";
import { isTypedArray } from "../core/io.js";
import { checkCount } from "../core/raw-bytes.js";
import { type AnyBuffer, type Type, type UnknownType, defineNode } from "../core/type.js";
import { intern } from "./intern.js";
import * as numbers from "./numbers.js";
import { checkLength, checkNoMore } from "./tuples.js";

type NumberArray =
  | Int8Array<AnyBuffer>
  | Uint8Array<AnyBuffer>
  | Uint8ClampedArray<AnyBuffer>
  | Int16Array<AnyBuffer>
  | Uint16Array<AnyBuffer>
  | Int32Array<AnyBuffer>
  | Uint32Array<AnyBuffer>
  | Float32Array<AnyBuffer>
  | Float64Array<AnyBuffer>
  | BigInt64Array<AnyBuffer>
  | BigUint64Array<AnyBuffer>;

interface NumberArrayClass<Tag> {
  readonly prototype: { readonly [Symbol.toStringTag]: Tag };
  readonly BYTES_PER_ELEMENT: number;
}

function elementOf(tag: string): unknown {
  return {
    Int8Array: numbers.int8,
    Uint8Array: numbers.uint8,
    Uint8ClampedArray: numbers.uint8,
    Int16Array: numbers.int16,
    Uint16Array: numbers.uint16,
    Int32Array: numbers.int32,
    Uint32Array: numbers.uint32,
    Float32Array: numbers.float32,
    Float64Array: numbers.float64,
    BigInt64Array: numbers.int64,
    BigUint64Array: numbers.uint64,
  }[tag];
}

function makeTypedArray(Class: Uint8ArrayConstructor, fixed: number | undefined): Type<Uint8Array> {
  const tag = Class?.BYTES_PER_ELEMENT ? tagOf(new Class(0)) : "";
  const element = elementOf(tag) as UnknownType | undefined;
  if (!element) throw mismatch("a typed array class such as Float64Array", Class, "misuse");
  const width = Class.BYTES_PER_ELEMENT;
  // On a big-endian machine the array's memory is not what archives take, so go value by value.
  const isLittleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  return defineNode<Uint8Array>({
    name: fixed === undefined ? "std::vector" : "std::array",
    minBytes: fixed === undefined ? 8 : width * checkCount(fixed, "the length of t.typedArray"),
    description: { kind: "typedArray", tag, element, length: fixed },
    save(ar, items) {
      if (!isTypedArray(items, tag)) throw mismatch(`a ${tag}`, items);
      if (items.length !== (fixed ?? items.length))
        throw mismatch(`a length of ${fixed}`, items.length);
      if (fixed === undefined || ar.formatTraits.tuplesAreArrays) ar.writeSize(items.length);
      if (ar.isText || !isLittleEndian)
        items.forEach((item, index) => ar.write(null, item, element, index));
      else ar.writeBytes(new Uint8Array(items.buffer, items.byteOffset, items.byteLength), width);
    },
    load(ar) {
      const length = fixed ?? ar.readSize(width);
      if (fixed !== undefined && ar.formatTraits.tuplesAreArrays) checkLength(ar, fixed);
      if (ar.isText || !isLittleEndian) {
        const items = new Class(length).map((_, index) => ar.read(null, element, index) as number);
        if (fixed !== undefined) checkNoMore(ar, null, fixed);
        return items;
      }
      const bytes = ar.readBytes(length * width, width);
      return new Class(bytes.buffer, bytes.byteOffset, length);
    },
  });
}

/** A typed array, stored as a `std::vector` or, with a `length`, a `std::array`; one block copy in binary. */
export function typedArray<Tag extends NumberArray[typeof Symbol.toStringTag]>(
  Class: NumberArrayClass<Tag>,
  length?: number,
): Type<Extract<NumberArray, { [Symbol.toStringTag]: Tag }>> {
  return intern(makeTypedArray, Class as unknown as Uint8ArrayConstructor, length) as never;
}
