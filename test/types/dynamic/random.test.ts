import fc from "fast-check";
import { Any, expectSame, fromPlain, sortKeys, toPlain, ways } from "./support";
import { json } from "cereal-ts";
import { runs } from "../../support/runs";

const settings = { seed: 11, numRuns: runs(150) };

const TAGS = "~id ~ref ~value ~parts ~Date ~key:a ~class:A ~~deferred ~kind ~string ~ID %d800";
const NAMES = "__proto__ constructor length value0 value1 key ptr_wrapper cereal_class_version 0 7";
const units = fc.constantFrom(...'a %\0\r\n<&\\"é\uffff', "\ud83d", "\ude00");
const string = fc.oneof(
  fc.string({ unit: units }),
  fc.constantFrom(...`${TAGS} ${NAMES}`.split(" ")),
);

const anything = fc.anything({
  key: string,
  values: [string, fc.double(), fc.integer(), fc.boolean(), fc.constantFrom(null, undefined)],
  withBigInt: true,
  withBoxedValues: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withSparseArray: true,
  withTypedArray: true,
  maxDepth: 3,
});

/** Containers that hold random values and each other; some are links of a chain that is stored flat. */
const graph = fc
  .record({
    kinds: fc.array(fc.nat(4), { minLength: 1, maxLength: 8 }),
    leaves: fc.array(anything, { maxLength: 4 }),
    edges: fc.array(fc.tuple(fc.nat(), fc.nat(), string, fc.constantFrom(0, 0, 0, 61, 199))),
  })
  .map(({ kinds, leaves, edges }) => {
    const buffer = new ArrayBuffer(8);
    const nodes = kinds.map((kind) => [{}, [], new Map(), new Set(), Array(2)][kind]);
    const targets = [
      ...nodes,
      ...leaves,
      buffer,
      new Int16Array(buffer, 2, 1),
      new DataView(buffer),
    ];
    for (const [from, to, key, distance] of edges) {
      const node = nodes[from % nodes.length];
      let target = targets[to % targets.length];
      for (let step = 0; step < distance; step++) target = step % 2 ? [target] : { target };
      if (node instanceof Map) node.set(target, node);
      else if (node instanceof Set) node.add(target);
      else if (Array.isArray(node)) node.push(target);
      else Object.defineProperty(node, key, { value: target, enumerable: true, writable: true });
    }
    return nodes;
  });

describe.each(ways)("$name", ({ copy }) => {
  test("a random value loads as structuredClone copies it", () => {
    fc.assert(
      fc.property(anything, (value) => expectSame(copy(value), structuredClone(value))),
      settings,
    );
  });

  test("and so does a random graph", () => {
    fc.assert(
      fc.property(graph, (value) => expectSame(copy(value), structuredClone(value))),
      { ...settings, numRuns: runs(40) },
    );
  });
});

test.each([1, -1])("sorting the keys (%d) changes only their order", (direction) => {
  fc.assert(
    fc.property(graph, (value) =>
      expectSame(fromPlain(sortKeys(toPlain(value), direction)), value, { sorted: true }),
    ),
    settings,
  );
});

test("a small maxDepth only makes the text flatter", () => {
  fc.assert(
    fc.property(graph, fc.constantFrom(...ways), (value, { copy }) =>
      expectSame(copy(value, Any, { maxDepth: 20 }), value),
    ),
    { ...settings, numRuns: runs(60) },
  );
});

test("plain data is what JSON.stringify writes and JSON.parse reads", () => {
  fc.assert(
    fc.property(fc.json(), (text) => {
      expectSame(fromPlain(text), JSON.parse(text));
      const saved = json.encode(JSON.parse(text), Any, { plain: true });
      expectSame(JSON.parse(saved), JSON.parse(text));
    }),
    settings,
  );
});
