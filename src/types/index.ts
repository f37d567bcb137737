// Everything under `t`.

export type { Infer } from "../core/type.js";
export { bigint } from "./bigint.js";
export { bitset } from "./bitset.js";
export { binaryData, bytes } from "./bytes.js";
export { custom, external, minimal } from "./custom.js";
export { date } from "./date.js";
export * from "./dynamic/index.js";
export { enumeration as enum, literal } from "./enums.js";
export { lazy } from "./lazy.js";
export { longDouble } from "./long-double.js";
export { map, multimap, set } from "./maps.js";
export * from "./numbers.js";
export { oneOf } from "./one-of/index.js";
export { maybe, nullable, optional } from "./optionals.js";
export { ref, shared, unique, weak } from "./pointers.js";
export { polymorphic } from "./polymorphic.js";
export { record } from "./record.js";
export { char, string } from "./strings.js";
export { migration, struct } from "./struct.js";
export { array, pair, tuple } from "./tuples.js";
export { typedArray } from "./typed-array.js";
export { union, variant } from "./variants.js";
export { vector } from "./vector.js";
export { withDefault } from "./with-default.js";
export { atomic, complex, duration, priorityQueue, queue, stack, timePoint } from "./wrappers.js";
