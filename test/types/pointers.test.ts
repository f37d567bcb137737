import {
  binary,
  BinaryInputArchive,
  BinaryOutputArchive,
  JSONInputArchive,
  MemorySink,
  t,
} from "cereal-ts";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import {
  errorOf,
  expectError,
  formats,
  fromJson,
  hex,
  roundTrip,
  savedBy,
  toJson,
} from "../support/formats";

setFlagsFromString("--expose-gc");
const gc = runInNewContext("gc");

class Person {
  friend = null;
  parent = null;
  serialize(ar) {
    ar.fields(this, { friend: t.shared(Person), parent: t.weak(Person) });
  }
}

/** Made by loadAndConstruct, with its link loaded at once or, if `userData` is set, deferred. */
class Built {
  link = null;
  save(ar) {
    const work = () => void ar.save("link", this.link, t.shared(Built));
    if (ar.userData) ar.defer(work);
    else work();
  }
  static loadAndConstruct(ar) {
    const built = new Built();
    const work = () => void (built.link = ar.load("link", t.shared(Built)));
    if (ar.userData) ar.defer(work);
    else work();
    return built;
  }
}

const Flag = t.struct({ on: t.bool });
const first = (id, data) => `{"ptr_wrapper":{"id":${0x80000000 + id},"data":${data}}}`;
const again = (id) => `{"ptr_wrapper":{"id":${id}}}`;

describe.each(formats)("$name", ({ format, Output, Input }) => {
  test("an object reached twice loads as one, across saves and through weak pointers", () => {
    const [flag, twin] = [{ on: true }, { on: true }];
    const ar = new Input(
      savedBy(Output, (ar) =>
        ar.save("a", flag, t.weak(Flag)).save("b", [twin, flag], t.vector(t.shared(Flag))),
      ),
    );
    const [a, b] = [ar.load("a", t.weak(Flag)), ar.load("b", t.vector(t.shared(Flag)))];
    expect([a, b[0] === a, b[1] === a]).toEqual([flag, false, true]);
  });

  test("a unique pointer has no identity", () => {
    const flag = { on: true };
    expect(new Set(roundTrip(format, [flag, flag], t.vector(t.unique(Flag)))).size).toBe(2);
  });

  test("a cycle of classes comes back", () => {
    const [a, b] = [new Person(), new Person()];
    Object.assign(a, { friend: b });
    Object.assign(b, { friend: b, parent: a });
    const copy = roundTrip(format, a, t.shared(Person));
    expect([
      copy.friend === copy,
      copy.friend.friend === copy.friend,
      copy.friend.parent === copy,
    ]).toEqual([false, true, true]);
  });

  test.each([
    ["struct", (p) => t.struct({ p }), {}, (self) => (self.p = self), (self) => self.p],
    ["vector", t.vector, [], (self) => self.push(self), (self) => self[0]],
    ["stack", t.stack, [], (self) => self.push(self), (self) => self[0]],
    ["tuple", t.tuple, [], (self) => self.push(self), (self) => self[0]],
    ["set", t.set, new Set(), (self) => self.add(self), ([item]) => item],
    [
      "map",
      (p) => t.map(p, p),
      new Map(),
      (self) => self.set(self, self),
      (self) => self.get(self),
    ],
    [
      "multimap",
      (p) => t.multimap(p, p),
      [],
      (self) => self.push([self, self]),
      (self) => self[0][1],
    ],
    ["record", t.record, {}, (self) => (self.p = self), (self) => self.p],
    ["variant", t.variant, { index: 0 }, (self) => (self.value = self), (self) => self.value],
    [
      "union",
      (p) => t.union("k", { a: t.struct({ p }) }),
      { k: "a" },
      (self) => (self.p = self),
      (self) => self.p,
    ],
  ])("a %s may hold itself", (_, around, value, close, follow) => {
    const pointer = t.shared(t.lazy(() => around(pointer)));
    close(value);
    const copy = roundTrip(format, value, pointer);
    expect(follow(copy)).toBe(copy);
  });

  test("a pointer may lead to a pointer", () => {
    const flag = { on: true };
    const copy = roundTrip(
      format,
      [flag, flag, flag],
      t.tuple(t.shared(t.shared(Flag)), t.unique(t.weak(Flag)), t.shared(Flag)),
    );
    expect([...new Set(copy)]).toEqual([flag]);
  });

  test("a cycle into loadAndConstruct is refused on saving, and works when deferred", () => {
    const built = new Built();
    built.link = built;
    expectError(
      () => format.encode(built, t.shared(Built)),
      "cycle",
      /^link: .*loadAndConstruct.*ar\.defer/,
    );
    const copy = roundTrip(format, built, t.shared(Built), { userData: true });
    expect(copy.link).toBe(copy);
  });

  test("a finished loadAndConstruct object can be referred to", () => {
    const built = new Built();
    const [a, b] = roundTrip(
      format,
      [built, Object.assign(new Built(), { link: built })],
      t.vector(t.shared(Built)),
    );
    expect(b.link).toBe(a);
  });

  test.each([
    ["plain", (type) => t.vector(type), (self) => [self]],
    ["unique", (type) => t.unique(type), (self) => self],
  ])("a cycle through %s fields names t.shared", (_, around, link) => {
    const type = t.struct({ next: around(t.lazy(() => type)) });
    const loop = {};
    loop.next = link(loop);
    expectError(() => format.encode(loop, type), "cycle", "t.shared");
  });

  test("one object cannot be shared under two types", () => {
    const type = t.pair(t.shared(Flag), t.shared(t.record(t.bool)));
    const flag = { on: true };
    expectError(() => format.encode([flag, flag], type), "pointer", /^\[1\]: .*the same type/);
  });

  test("a back reference of another type is refused", () => {
    const flag = { on: true };
    const stored = format.encode([flag, flag], t.pair(t.shared(Flag), t.shared(Flag)));
    expectError(
      () => format.decode(stored, t.pair(t.shared(Flag), t.shared(Person))),
      "pointer",
      "to Person refers to an object stored as struct",
    );
  });
});

test("primitives have no identity", () => {
  expect(binary.encode([true, true], t.array(t.shared(t.bool), 2))).toEqual(
    hex("01000080 01 02000080 01"),
  );
});

test("a primitive that C++ shared loads for each pointer to it", () => {
  expect(binary.decode(hex("01000080 00 01000000"), t.array(t.shared(t.uint8), 2))).toEqual([0, 0]);
});

describe("damaged pointers", () => {
  const flags = t.vector(t.shared(Flag));

  test("an unknown id", () => {
    const error = expectError(
      () => binary.decode(hex("05000000"), t.shared(Flag)),
      "pointer",
      "unknown pointer id 5",
    );
    expect(error.offset).toBe(0);
  });

  test("an id whose data was deleted", () => {
    const ar = new JSONInputArchive(`{"a":${first(2, '{"on":true}')},"b":${again(1)}}`);
    expectError(() => ar.load("b", t.shared(Flag)), "pointer", /^b: .*deleted/);
  });

  test("an id defined twice is refused once something refers to it", () => {
    const twice = `${first(1, '{"on":true}')},${first(1, '{"on":false}')}`;
    expect(fromJson(`[${twice}]`, flags)).toEqual([{ on: true }, { on: false }]);
    expectError(() => fromJson(`[${twice},${again(1)}]`, flags), "pointer", "defined twice");
  });

  test("a cycle into an object that loadAndConstruct has not finished", () => {
    expectError(
      () => binary.decode(hex("01000080 01000000"), t.shared(Built)),
      "cycle",
      "loadAndConstruct",
    );
  });

  test("a unique pointer that is neither valid nor not", () => {
    expectError(() => binary.decode(hex("02 01"), t.unique(Flag)), "out_of_range", "0 or 1");
  });

  test("undefined is not null", () => {
    expect(errorOf(() => toJson(undefined, t.shared(Flag))).code).toBe("wrong_type");
  });
});

describe("garbage collection", () => {
  async function isCollected(reference) {
    // A WeakRef keeps its target until the current job ends.
    await new Promise(setImmediate);
    gc();
    return reference.deref() === undefined;
  }

  test("short-lived objects stay distinct", () => {
    const bytes = savedBy(BinaryOutputArchive, (ar) => {
      for (const on of [true, false]) {
        ar.save(null, { on }, t.shared(Flag));
        gc();
      }
    });
    expect(bytes).toEqual(hex("01000080 01 02000080 00"));
  });

  test("archives hold shared objects until they close", async () => {
    const output = new BinaryOutputArchive(new MemorySink());
    const input = new BinaryInputArchive(hex("01000080 01"));
    const references = (() => [
      new WeakRef(output.value(null, { on: true }, t.shared(Flag))),
      new WeakRef(input.load(null, t.shared(Flag))),
    ])();
    expect(await Promise.all(references.map(isCollected))).toEqual([false, false]);
    output.close();
    input.close();
    expect(await Promise.all(references.map(isCollected))).toEqual([true, true]);
    expect([output.position, input.position]).toEqual([5, 5]);
  });
});
