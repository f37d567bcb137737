// The standard types that are a node around one or two named values.

import { typeOf } from "../core/class-type.js";
import { type Type, type TypeLike, defineNode, erased } from "../core/type.js";
import { intern } from "./intern.js";
import { struct } from "./struct.js";
import { vector } from "./vector.js";

function makeWrapper<T>(
  type: Type<T>,
  name: string,
  field: string,
  hasComparator: boolean,
): Type<T> {
  const comparator = struct({});
  return defineNode<T>({
    name,
    minBytes: type.minBytes,
    create: type.create,
    description: { kind: "wrapper", inner: erased(type), field },
    save(ar, value) {
      if (hasComparator) ar.write("comparator", {}, comparator);
      ar.write(field, value, type);
    },
    load(ar, target) {
      if (hasComparator) ar.read("comparator", comparator);
      return ar.read(field, type, undefined, target);
    },
  });
}

function wrap<T>(type: TypeLike<T>, name: string, field: string, hasComparator = false): Type<T> {
  return intern(makeWrapper<T>, typeOf(type), name, field, hasComparator);
}

/** A `std::queue`, as an array with the front first. */
export function queue<T>(element: TypeLike<T>): Type<T[]> {
  return wrap(vector(element), "std::queue", "container");
}

/** A `std::stack`, as an array with the top last. */
export function stack<T>(element: TypeLike<T>): Type<T[]> {
  return wrap(vector(element), "std::stack", "container");
}

/** A `std::priority_queue`, as the array that holds its heap. C++ loads the items in any order. */
export function priorityQueue<T>(element: TypeLike<T>): Type<T[]> {
  return wrap(vector(element), "std::priority_queue", "container", true);
}

/** A `std::chrono::duration`, as its count of ticks. */
export function duration<T>(count: TypeLike<T>): Type<T> {
  return wrap(count, "std::chrono::duration", "count");
}

/** A `std::chrono::time_point`, as its count of ticks since the clock's epoch. */
export function timePoint<T>(count: TypeLike<T>): Type<T> {
  const { description } = typeOf(count);
  const isDuration = description.kind === "wrapper" && description.field === "count";
  return wrap(isDuration ? count : duration(count), "std::chrono::time_point", "time_since_epoch");
}

/** A `std::atomic`, as its value. */
export function atomic<T>(type: TypeLike<T>): Type<T> {
  return wrap(type, "std::atomic", "atomic_data");
}

function makeComplex<T>(part: Type<T>): Type<{ real: T; imag: T }> {
  return struct({ real: part, imag: part }) as never;
}

/** A `std::complex`. */
export function complex<T>(part: TypeLike<T>): Type<{ real: T; imag: T }> {
  return intern(makeComplex<T>, typeOf(part));
}
