// Every tag of t.dynamic, but for the classes that only some runtimes have; and t.schema.

import { t } from "cereal-ts";

class Item {
  static classVersion = 1;
  count = 3;

  serialize(ar) {
    ar.fields(this, { count: t.uint8 });
  }
}

class HttpError extends Error {}

const anyString = {
  "~standard": {
    version: 1 as const,
    validate: (value) => (typeof value === "string" ? { value } : { issues: [{ message: "no" }] }),
  },
};

/** A stack would name the files of whoever saved it. */
function withStack(error, fields = {}) {
  return Object.assign(error, { stack: "at somewhere", ...fields });
}

const item = new Item();
const ring = { list: [] };
ring.list.push(ring, ring.list);
const { buffer } = Uint8Array.from({ length: 16 }, (_, index) => index);
let deep = [new Map([[1, { end: true }]])];
for (let level = 0; level < 64; level++) deep = [deep];

const state = {
  constants: [undefined, null, false, true],
  numbers: [0, 63, 255, -32768, 2147483647, 1.5, 0.1, -0, NaN, Infinity, -Infinity],
  bigint: -123456789012345678901234567890n,
  strings: ["", " é😀 ", "\0", "%\ud800", "long ".repeat(13)],
  keys: {
    "~id": 1,
    "~/": 2,
    "\udc00": 3,
    ptr_wrapper: 4,
    cereal_class_version: 5,
    ["__proto__"]: 6,
  },
  // More shapes than a tag can number, and more items.
  shapes: [...Array(64).keys(), 0, 63].map((key) => ({ [key]: 0 })),
  ring,
  map: new Map([[ring, new Set(["a", 1])]]),
  date: new Date("2001-02-03T04:05:06.007Z"),
  bare: Object.assign(Object.create(null), { a: 1 }),
  sparse: Object.assign(Array(4), { 2: "x", note: "y" }),
  errors: [
    withStack(new TypeError("outer", { cause: "inner" })),
    withStack(new HttpError("gone"), { status: 410 }),
    withStack(new DOMException("stopped", "AbortError")),
  ],
  pattern: Object.assign(/a\/b/giu, { lastIndex: 2 }),
  boxed: [1, "s", true, 2n].map(Object),
  urls: [new URL("https://example.com/a?b#c"), new URLSearchParams("a=1&a=2")],
  nodeBuffer: Buffer.from("bytes"),
  buffer,
  part: new DataView(buffer, 4, 2),
  views: [
    ...[Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array],
    ...[Uint32Array, Float32Array, Float64Array, BigInt64Array, BigUint64Array],
  ].map((View) => new View(buffer)),
  items: [item, item],
  deep,
};

export const dynamic = {
  type: t.struct({
    state: t.dynamic({ Item, HttpError }),
    item: t.shared(Item),
    name: t.schema(anyString),
  }),
  // Text stores deep parts flat sooner under a low limit, which keeps the files small.
  options: { maxDepth: 40, indent: 0 },
  value: { state, item, name: "checked" },
  identical: ({ state, item }) => [
    [state.ring.list[0], state.ring],
    [state.ring.list[1], state.ring.list],
    [[...state.map.keys()][0], state.ring],
    [state.part.buffer, state.buffer],
    [state.views[10].buffer, state.buffer],
    [state.items[0], item],
    [state.items[1], item],
  ],
};
