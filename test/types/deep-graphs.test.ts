import { binary, json, t, weightInBytes } from "cereal-ts";
import fc from "fast-check";
import { expectError, formats, hex, roundTrip } from "../support/formats";
import { HAS_HUGE_INPUTS, runs } from "../support/runs";

const deep = { deepGraphs: true };

class Link {
  static classVersion = 1;
  id = 0;
  previous = null;
  next = null;
  serialize(ar) {
    ar.fields(this, { id: t.uint32, previous: t.shared(Link), next: t.shared(Link) });
  }
}

class Cell {
  id = 0;
  near = [];
  serialize(ar) {
    ar.fields(this, { id: t.uint32, near: t.vector(t.ref(Cell)) });
  }
}

const LinkStruct = t.struct({
  id: t.uint32,
  previous: t.shared(t.lazy(() => LinkStruct)),
  next: t.shared(t.lazy(() => LinkStruct)),
});
const CellStruct = t.struct({ id: t.uint32, near: t.vector(t.ref(t.lazy(() => CellStruct))) });

function list(length, make) {
  const links = Array.from({ length }, (_, id) => Object.assign(make(), { id }));
  links.forEach((link, id) =>
    Object.assign(link, { previous: links[id - 1] ?? null, next: links[id + 1] ?? null }),
  );
  return links[0];
}

/** The number of links, if each is numbered and linked as `list` did it. */
function lengthOf(head) {
  let length = 0;
  for (let link = head, previous = null; link; previous = link, link = link.next)
    if (link.id !== length++ || link.previous !== previous) return NaN;
  return length;
}

const neighbours = (id, side) =>
  [
    id % side > 0 && id - 1,
    id % side < side - 1 && id + 1,
    id >= side && id - side,
    id < side * (side - 1) && id + side,
  ].filter((near) => near !== false);

function grid(side, make) {
  const cells = Array.from({ length: side * side }, (_, id) => Object.assign(make(), { id }));
  for (const cell of cells) cell.near = neighbours(cell.id, side).map((id) => cells[id]);
  return cells;
}

function isGrid(cells, side) {
  const isRight = ({ id, near }, at) =>
    id === at &&
    near.length === neighbours(id, side).length &&
    neighbours(id, side).every((other, index) => near[index] === cells[other]);
  return cells.length === side * side && cells.every(isRight);
}

describe.each(formats)("$name", ({ format, isText }) => {
  // `npm run test:deep` takes the sizes that the manual states.
  const count = !HAS_HUGE_INPUTS ? 3600 : isText ? 100_000 : 1_000_000;

  test.each([
    ["classes", Link, () => new Link()],
    ["structs", LinkStruct, () => ({})],
  ])("takes a doubly linked list of %s", (_, type, make) => {
    const stored = format.encode(list(count, make), t.ref(type), deep);
    expect(lengthOf(format.decode(stored, t.ref(type), { unknownFields: "error" }))).toBe(count);
  });

  test.each([
    ["classes", Cell, () => new Cell()],
    ["structs", CellStruct, () => ({})],
  ])("takes a grid of %s", (_, type, make) => {
    const side = Math.ceil(Math.sqrt(count));
    const Cells = t.vector(t.ref(type));
    expect(isGrid(format.decode(format.encode(grid(side, make), Cells, deep), Cells), side)).toBe(
      true,
    );
  });

  test("keeps the bytes of a shallow graph", () => {
    const head = list(260, () => new Link());
    expect(format.encode(head, t.ref(Link), deep)).toEqual(format.encode(head, t.ref(Link)));
  });

  test("names the option when a graph is too deep", () => {
    expectError(
      () =>
        format.encode(
          list(600, () => new Link()),
          t.ref(Link),
        ),
      "limit",
      "deepGraphs: true",
    );
  });

  test("shows the outer hooks finished objects", () => {
    const seen = [];
    class Counted {
      id = 0;
      serialize(ar) {
        ar.fields(this, { id: t.uint32, previous: t.shared(Counted), next: t.shared(Counted) });
        if (ar.isLoading && this.id < 100) {
          let last = this.next;
          while (last.next) last = last.next;
          seen.push(last.id);
        }
      }
    }
    roundTrip(
      format,
      list(2000, () => new Counted()),
      t.ref(Counted),
      deep,
    );
    expect(seen).toEqual(Array(100).fill(1999));
  });
});

describe("with a small maxDepth", () => {
  const options = { ...deep, maxDepth: 14, indent: 0 };
  const Item = t.struct({ n: t.uint8, next: t.shared(t.lazy(() => Item)) });
  const chain = { n: 1, next: { n: 2, next: { n: 3, next: { n: 4, next: null } } } };

  test("binary marks the id, and has the data after that of the pointer half way down", () => {
    const type = t.pair(t.ref(Item), t.uint8);
    const bytes = hex("01000080 01 02000080 02 03000040  03 04000040  04 00000000  09");
    expect(binary.encode([chain, 9], type, options)).toEqual(bytes);
    expect(binary.decode(bytes, type)).toEqual([chain, 9]);
  });

  test("text has it in a node put_off", () => {
    const pointer = (id, rest = "") => `{"ptr_wrapper":{"id":${id}${rest}}}`;
    const data = (n, next) => `,"data":{"n":${n},"next":${next}}`;
    const first = 2 ** 31;
    const third = pointer(first + 3, data(3, pointer(2 ** 30 + 4)));
    const later = `,"put_off":{"value0":${third},"value1":${pointer(first + 4, data(4, pointer(0)))}}`;
    const second = pointer(first + 2, data(2, pointer(2 ** 30 + 3)));
    const text = `{"value0":${pointer(first + 1, data(1, second) + later)}}`;
    expect(json.encode(chain, t.ref(Item), options)).toBe(text);
    expect(json.decode(text, t.ref(Item))).toEqual(chain);
  });

  test("a marked id whose data never comes is an error", () => {
    expectError(() => binary.decode(hex("01000040"), t.ref(Item)), "pointer", "unknown pointer id");
    expectError(() => binary.decode(hex("01000080 01 02000040"), t.ref(Item)), "truncated");
    const text =
      '{"value0":{"ptr_wrapper":{"id":2147483649,"data":{"n":1,"next":{"ptr_wrapper":{"id":1073741826}}}}}}';
    expectError(() => json.decode(text, t.ref(Item)), "pointer", "id 2");
  });
});

class Knot {
  static classVersion = 2;
  id = 0;
  out = [];
  serialize(ar) {
    ar.fields(this, { id: t.uint8, out: t.vector(t.ref(Knots)) });
  }
}

class Fork extends Knot {
  byName = {};
  override serialize(ar) {
    ar.base(this, Knot);
    ar.fields(this, { byName: t.record(t.weak(Knots)) });
  }
}

const Knots = t.polymorphic(Knot, { Fork });

test("random graphs load whole from every format, with sorted keys, and in part", () => {
  const edges = fc.array(fc.array(fc.nat(), { minLength: 1, maxLength: 3 }), {
    minLength: 1,
    maxLength: 30,
    size: "max",
  });
  const sorted = (_, value) =>
    value && typeof value === "object" && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  const outline = (root) => {
    const found = new Set([root]);
    for (const knot of found)
      for (const next of [...knot.out, ...Object.values(knot.byName ?? {})]) found.add(next);
    return [...found]
      .map(
        (knot) =>
          `${knot.id} ${knot.constructor.name} ${knot.out.map(({ id }) => id)} ${knot.byName?.z.id} ${knot.byName?.a.id}`,
      )
      .sort();
  };
  let putOff = 0;
  const property = fc.property(edges, fc.integer({ min: 40, max: 60 }), (edges, maxDepth) => {
    const knots = edges.map((out, id) =>
      Object.assign(out.length === 2 ? new Fork() : new Knot(), { id }),
    );
    edges.forEach((out, id) => {
      const targets = out.map((n) => knots[n % knots.length]);
      knots[id].out = [knots[(id + 1) % knots.length], targets[0]];
      if (out.length === 2) knots[id].byName = { z: targets[1], a: targets[0] };
    });
    const value = { first: knots[0], second: knots.at(-1) };
    const Both = t.struct({ first: t.ref(Knots), second: t.ref(Knots) });
    for (const { format } of formats) {
      const stored = format.encode(value, Both, { ...deep, maxDepth });
      expect(outline(format.decode(stored, Both).second)).toEqual(outline(value.second));
    }
    const text = json.encode(value, Both, { ...deep, maxDepth });
    if (text.includes("put_off")) putOff++;
    const reordered = JSON.stringify(JSON.parse(text), sorted);
    expect(outline(json.decode(reordered, Both, { unknownFields: "error" }).second)).toEqual(
      outline(value.second),
    );
    expect(outline(json.decode(text, t.struct({ second: t.ref(Knots) })).second)).toEqual(
      outline(value.second),
    );
  });
  fc.assert(property, { seed: 4, numRuns: runs(60) });
  expect(putOff).toBeGreaterThan(runs(20));
});

test("a deep list weighs what its links do", () => {
  const weigh = (length) =>
    weightInBytes(
      list(length, () => new Link()),
      t.ref(Link),
      deep,
    );
  expect(weigh(1000)).toBe(100 * weigh(10));
});

describe.each(formats)("a pointer to a t.oneOf of plain objects, in $name,", ({ format }) => {
  const Next = t.ref(t.lazy(() => Step));
  const Step = t.oneOf(
    t.struct({ say: t.string, next: Next }),
    t.oneOf(t.struct({ wait: t.number, next: Next }), t.union("is", { end: t.struct({}) })),
  );

  test("may be part of a cycle", () => {
    const first = { say: "a", next: { wait: 1 } };
    first.next.next = first;
    const copy = roundTrip(format, first, Next);
    expect([copy.say, copy.next.wait, copy.next.next === copy]).toEqual(["a", 1, true]);
  });

  test("is put off", () => {
    let step = { is: "end" };
    for (let at = 0; at < 1000; at++)
      step = at % 2 ? { say: "a", next: step } : { wait: 1, next: step };
    const keys = [];
    for (step = roundTrip(format, step, Next, deep); step; step = step.next)
      keys.push(Object.keys(step));
    expect(keys.join(" ")).toBe(`${"say,next wait,next ".repeat(500)}is`);
  });
});
