import { t } from "cereal-ts";
import { group } from "./group";

const ints = t.vector(t.int32);
const typed = (Class, ...items) => [t.typedArray(Class), Class.of(...items)];

export const containers = [
  group("sequences", {
    vector: [t.vector(t.string), ["a", "", "c"]],
    empty: [ints, []],
    nested: [t.vector(ints), [[1, 2], [], [3]]],
    bools: [t.vector(t.bool), [true, false, true]],
    deque: [ints, [1, -2]],
    list: [ints, [3, -4]],
    forwardList: [ints, [5, -6]],
    valarray: typed(Float64Array, 0.5, -2),
    array: [t.array(t.int16, 3), [1, -2, 3]],
    stringArray: [t.array(t.string, 2), ["x", "y"]],
    queue: [t.queue(t.int32), [1, 2, 3]],
    stack: [t.stack(t.int32), [1, 2, 3]],
    priorityQueue: [t.priorityQueue(t.int32), [9, 4, 7]],
  }),

  group(
    "c-array",
    { cArray: [t.array(t.int32, 2), [7, 8]] },
    { endings: ["bin", "le.pbin", "json", "xml"] },
  ),
  // cereal swaps a C array as if it were one wide number, so C++ too loads its items reversed.
  group("c-array", { cArray: [t.array(t.int32, 2), [8, 7]] }, { endings: ["be.pbin"] }),

  group("typed-arrays", {
    int8: typed(Int8Array, -128, 127),
    uint8: typed(Uint8Array, 0, 255),
    clamped: typed(Uint8ClampedArray, 1, 254),
    int16: typed(Int16Array, -32768, 258),
    uint16: typed(Uint16Array, 65535, 258),
    int32: typed(Int32Array, -1, 16909060),
    uint32: typed(Uint32Array, 4294967295, 16909060),
    int64: typed(BigInt64Array, -2n, 72623859790382856n),
    uint64: typed(BigUint64Array, 18446744073709551615n, 1n),
    float32: typed(Float32Array, 0.25, -8),
    float64: typed(Float64Array, 0.1, -1e100),
    empty: typed(Float64Array),
  }),

  // prettier-ignore
  group("associative", {
    set: [t.set(t.string), new Set(["a", "b"])],
    multiset: [ints, [1, 1, 2]],
    map: [t.map(t.string, t.int32), new Map([["one", 1], ["two", 2]])],
    emptyMap: [t.map(t.string, t.int32), new Map()],
    multimap: [t.multimap(t.int32, t.string), [[1, "a"], [1, "b"], [2, "c"]]],
    unorderedSet: [t.set(t.int32), new Set([4])],
    unorderedMultiset: [ints, [5, 5]],
    unorderedMap: [t.map(t.int32, t.string), new Map([[6, "six"]])],
    unorderedMultimap: [t.multimap(t.int32, t.string), [[7, "x"], [7, "x"]]],
  }),

  group("wrappers", {
    pair: [t.pair(t.int32, t.string), [1, "one"]],
    tuple: [t.tuple(t.bool, t.float64, t.string), [true, 2.5, "three"]],
    emptyTuple: [t.tuple(), []],
    some: [t.optional(t.int32), 0],
    none: [t.optional(t.int32), undefined],
    variants: [
      t.vector(t.variant(t.struct({}), t.int32, t.string)),
      [{}, 4, "text"].map((value, index) => ({ index, value })),
    ],
    bits: [t.bitset(11), 0b10000001101n],
    wideBits: [t.bitset(70), 2n ** 69n + 5n],
    lowBits: [t.bitset(70), 2n ** 63n + 5n],
    complex: [t.complex(t.float64), { real: 1.5, imag: -2 }],
    duration: [t.duration(t.int64), 1500n],
    seconds: [t.duration(t.float64), 0.25],
    timePoint: [t.timePoint(t.int64AsNumber), 1700000000000],
    atomic: [t.atomic(t.int32), 42],
  }),
];
