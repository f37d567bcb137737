import { t } from "cereal-ts";
import { BINARY, group } from "./group";

const figure = t.union("kind", { dot: t.struct({}), square: t.struct({ side: t.float64 }) });

const Square = t.struct({ side: t.float64 });
const square = { side: 3 };
const Link = t.struct({ n: t.int32, next: t.shared(t.lazy(() => Link)) });

export const chain = group("shapes-chain", {
  head: [t.ref(Link), [1, 2, 3, 4, 5].reduceRight((next, n) => ({ n, next }), null)],
});

export const state = [
  group("shapes", {
    number: [t.number, 0.5],
    bigint: [t.bigint, -123456789012345678901234567890n],
    fixed: [t.typedArray(Float32Array, 2), Float32Array.of(1.5, -2)],
    ref: [t.ref(Square), square],
    again: [t.shared(Square), square],
  }),

  chain,

  group(
    "shapes-one-of",
    { oneOf: [t.vector(t.oneOf(t.string, t.int32)), [7, "seven"]] },
    { endings: [...BINARY, "xml"] },
  ),

  group(
    "shapes-maybe",
    { present: [t.maybe(t.int32), 1], items: [t.vector(t.maybe(t.int32)), [undefined, 2]] },
    { endings: BINARY },
  ),

  group("state", {
    withDefault: [t.withDefault(t.int32, 1), 7],
    literal: [t.literal("light", "dark"), "dark"],
  }),

  group(
    "state-standard",
    {
      present: [t.nullable(t.int32), 1],
      absent: [t.nullable(t.int32), null],
      record: [t.record(t.int32), { "a b": 1, toString: 2 }],
    },
    { endings: [...BINARY, "xml"] },
  ),

  group(
    "state-binary",
    {
      union: [t.vector(figure), [{ kind: "square", side: 2 }, { kind: "dot" }]],
      date: [t.date, new Date("2023-11-14T22:13:20.123Z")],
      bytes: [t.bytes, Uint8Array.of(0, 128, 255)],
    },
    { endings: BINARY },
  ),
];
