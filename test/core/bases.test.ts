import { binary, t } from "cereal-ts";
import { expectError, formats, fromJson, hex, roundTrip, toJson } from "../support/formats";

class Top {
  static classVersion = 1;
  top = 1;
  serialize(ar) {
    ar.fields(this, { top: t.uint8 });
  }
}

class Left extends Top {
  static override classVersion = 2;
  left = 2;
  override serialize(ar) {
    ar.virtualBase(this, Top);
    ar.fields(this, { left: t.uint8 });
  }
}

class Right extends Top {
  right = 3;
  override serialize(ar) {
    ar.virtualBase(this, Top);
    ar.fields(this, { right: t.uint8 });
  }
}

class Diamond extends Left implements Right {
  right = 3;
  override serialize(ar) {
    ar.base(this, Left, "l");
    ar.base(this, Right, "r");
  }
}

test("a base has its own node and its own version", () => {
  expect(toJson(new Left(), Left)).toBe(
    '{"cereal_class_version":2,"value0":{"cereal_class_version":1,"top":1},"left":2}',
  );
});

test("a virtual base is stored once an object, and leaves an empty node the second time", () => {
  expect(JSON.parse(toJson(new Diamond(), Diamond)).r).toEqual({ value0: {}, right: 3 });
  const same = new Diamond();
  expect(binary.encode([same, same], t.array(Diamond, 2))).toEqual(
    hex("02000000 01000000 010203 010203"),
  );
});

test.each(formats)("a diamond comes back from $name", ({ format }) => {
  const all = [4, 7].map((n) =>
    Object.assign(new Diamond(), { top: n, left: n + 1, right: n + 2 }),
  );
  expect(roundTrip(format, all, t.vector(Diamond))).toStrictEqual(all);
});

test("a base may be a t.external or a t.struct", () => {
  class Foreign {
    a = 1;
  }
  const external = t.external(Foreign, {
    serialize: (ar, value) => ar.fields(value, { a: t.uint8 }),
  });
  class Mine extends Foreign {
    b = 2;
    serialize(ar) {
      ar.base(this, external);
      ar.base(this, t.struct({ b: t.uint8 }));
    }
  }
  expect(toJson(new Mine(), Mine)).toBe('{"value0":{"a":1},"value1":{"b":2}}');
  expect({ ...fromJson('{"value0":{"a":5},"value1":{"b":6}}', Mine) }).toEqual({ a: 5, b: 6 });
});

test("an error's path holds the name of a named base only", () => {
  const broken = Object.assign(new Diamond(), { top: 256 });
  expect(expectError(() => toJson(broken, Diamond), "out_of_range").path).toBe("l.top");
});

test.each([
  [{}, t.uint8],
  [null, Top],
])("base refuses %p with a type that cannot be its base (%#)", (object, Base) => {
  const type = t.custom({ save: (ar) => ar.base(object, Base), load() {} });
  expectError(() => toJson(0, type), "misuse", "a class or struct");
});
