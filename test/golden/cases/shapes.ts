// The types for TypeScript's own shapes, and a chain that `deepGraphs` puts off.

import { t } from "cereal-ts";

const Room = t.struct({ name: t.string });
const hall = { name: "hall" };

const type = t.struct({
  whole: t.number,
  fraction: t.number,
  huge: t.bigint,
  present: t.maybe(t.string),
  absent: t.maybe(t.string),
  items: t.vector(t.maybe(t.uint8)),
  first: t.ref(Room),
  again: t.shared(Room),
  literals: t.vector(t.literal(1, 2.5, true, "a")),
  members: t.vector(t.oneOf(t.string, t.number, t.vector(t.bool), Room)),
  fixed: t.typedArray(Float32Array, 2),
  tuple: t.tuple(t.uint8, t.pair(t.int64, t.float64)),
  map: t.map(t.uint8, t.optional(t.bool)),
});

export const shapes = {
  type,
  value: {
    whole: 3,
    fraction: -0.1,
    huge: -(10n ** 30n),
    present: "",
    items: [undefined, 4],
    first: hall,
    again: hall,
    literals: [1, 2.5, true, "a"],
    members: ["1", 1, [true], { name: "attic" }],
    fixed: Float32Array.of(1.5, -2),
    tuple: [1, [2n ** 60n, Infinity]],
    map: new Map([
      [1, true],
      [2, undefined],
    ]),
  },
  identical: (loaded) => [[loaded.first, loaded.again]],
};

const Link = t.struct({
  n: t.uint8,
  first: t.shared(t.lazy(() => Link)),
  next: t.shared(t.lazy(() => Link)),
});
const links = Array.from({ length: 8 }, (_, n) => ({ n }));
links.forEach((link, n) => Object.assign(link, { first: links[0], next: links[n + 1] ?? null }));

export const deep = {
  type: t.ref(Link),
  value: links[0],
  options: { deepGraphs: true, maxDepth: 20 },
  identical: (loaded) => [[loaded, loaded.next.next.next.next.next.next.next.first]],
};
