import { binary, json, t, weightInBytes } from "cereal-ts";
import { expectError, hex, textFormats, toJson } from "../../support/formats";
import { Any, expectSame, framed, fromPlain, sortKeys, toPlain, ways } from "./support";

class Item {
  static classVersion = 2;
  constructor(public count = 0) {}
  serialize(ar) {
    ar.fields(this, { count: t.uint8 });
  }
}

class Player {
  held = null;
  notes = null;
  serialize(ar) {
    ar.fields(this, { held: t.shared(Item), notes: State });
  }
}

class Stop {
  next = null;
  serialize(ar) {
    ar.defer(() => (this.next = ar.value(null, this.next, State)));
  }
}

class Foreign {
  id = 1;
}

const State = t.dynamic({
  Item,
  Player,
  Stop,
  "odd\0name": t.external(Foreign, { serialize: (ar, it) => ar.fields(it, { id: t.uint8 }) }),
});

function chain(Class, key, length) {
  let next = null;
  for (let count = 0; count < length; count++) next = Object.assign(new Class(), { [key]: next });
  return next;
}

test("an instance is stored as a shared pointer, under its listed name", () => {
  const item = new Item(5);
  expect(toJson([item, item], State)).toBe(
    '[{"~class:Item":{"ptr_wrapper":{"id":2147483649,"data":{"cereal_class_version":2,"count":5}}}},' +
      '{"~class:Item":{"ptr_wrapper":{"id":1}}}]',
  );
  expect(binary.encode([item, item], State)).toEqual(
    hex(`${framed("01 00 084974656d 00 c2 f5 ee01")} 01000080 02000000 05`),
  );
});

describe.each(ways)("$name", ({ copy, save }) => {
  test("an instance is one object in every dynamic value, hook and pointer", () => {
    const item = new Item(1);
    const player = Object.assign(new Player(), { held: item });
    player.notes = { me: player, seen: new Set([item, new Foreign()]) };
    const value = { a: [player, item], b: { item }, c: item };
    expectSame(copy(value, t.struct({ a: State, b: State, c: t.shared(Item) })), value);
    expectSame(copy(value, State), value);
  });

  test("other objects are shared within one dynamic value only", () => {
    const plain = { n: 1 };
    const apart = copy([plain, plain], t.pair(Any, Any));
    expectSame(apart, [{ n: 1 }, { n: 1 }]);
    expectSame(copy([plain, plain], t.pair(t.shared(Any), t.shared(Any))), [plain, plain]);
  });

  test("a hook's own dynamic value copies the plain objects around it, once", () => {
    const player = new Player();
    const loaded = copy((player.notes = { player }), State);
    expect(loaded.player.notes).not.toBe(loaded);
    expect(loaded.player.notes.player).toBe(loaded.player);
  });

  test("hooks may defer their links, to any length", () => {
    const first = chain(Stop, "next", 1000);
    for (const value of [first, [first], { value0: first }]) expectSame(copy(value, State), value);
  });

  test("a chain through hooks is limited by maxDepth, not by the call stack", () => {
    const short = chain(Player, "notes", 200);
    expectSame(copy(short, State), short);
    expectError(() => save(chain(Player, "notes", 1000), State), "limit", /maxDepth.*deepGraphs/);
  });

  test("with deepGraphs it has any length", () => {
    const long = chain(Player, "notes", 1000);
    expectSame(copy({ long }, State, { deepGraphs: true }), { long });
  });

  test("an error in a hook has the whole path", () => {
    const error = expectError(() => save({ a: [0, new Item(300)] }, State), "out_of_range");
    expect(error.path).toBe("a[1].count");
  });

  test("a subclass of a listed class is refused", () => {
    class Gem extends Item {}
    expectError(() => save([new Gem()], State), "wrong_type", "t.dynamic({ Gem })");
  });
});

test("input constructs only the listed classes", () => {
  for (const format of [binary, json]) {
    const stored = format.encode(new Item(), State);
    const message = '"Item" is not listed in t.dynamic, which knows "Player"';
    expectError(() => format.decode(stored, t.dynamic({ Player })), "polymorphic", message);
  }
});

test.each(textFormats)("$name: a skipped field takes nothing from its sibling", ({ format }) => {
  const plain = { item: new Item(4) };
  const value = { a: [plain, plain], b: [plain, plain] };
  const text = format.encode(value, t.struct({ a: State, b: State }));
  expectSame(format.decode(text, t.struct({ b: State })), { b: value.b });
});

test.each([1, -1])("instances load after the keys are sorted (%d)", (direction) => {
  const held = new Item(4);
  const player = Object.assign(new Player(), { held });
  const value = { m: player, a: held, z: held, b: new Item(5), y: new Item(6) };
  player.notes = { ptr_wrapper: { id: 2147483650, data: { count: 9 } }, cereal_class_version: 1 };
  const text = sortKeys(toPlain(value, State), direction);
  expectSame(fromPlain(text, State), value, { sorted: true });
});

test("plain data stays at the root beside instances", () => {
  expect(JSON.parse(toPlain({ level: 3, item: new Item() }, State)).level).toBe(3);
});

test("sorted keys leave deferred values where they are found", () => {
  const value = { z: chain(Stop, "next", 3), a: 1 };
  expectSame(fromPlain(sortKeys(toPlain(value, State), 1), State), value, { sorted: true });
});

test("an instance weighs what it does under its own type", () => {
  const item = new Item();
  expect(weightInBytes([item, item], State)).toBe(
    weightInBytes([item, item], t.vector(t.shared(Item))),
  );
  expect(weightInBytes(item, State)).toBe(weightInBytes(item, Item));
});

test.each([
  [[Item], "classes by name"],
  [{ Foreign }, "needs a serialize method"],
  [{ Point: t.struct({}) }, '"Point" is another type'],
  [{ Item, Again: Item }, "a class has one name"],
  [{ TypeError: class extends Error {} }, "names a built-in class"],
])("the list %p is refused", (classes, message) => {
  expectError(() => t.dynamic(classes), "misuse", message);
});

test.each(ways)(
  "a pointer around a listed instance is named as the fault, in $name",
  ({ save }) => {
    for (const type of [t.ref(State), t.shared(t.lazy(() => State)), t.weak(t.nullable(State))])
      expectError(() => save(new Item(), type), "misuse", /instance of Item.*take away the t.ref/);
  },
);
