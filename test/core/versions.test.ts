import { binary, BinaryOutputArchive, t } from "cereal-ts";
import {
  expectError,
  formats,
  fromJson,
  hex,
  savedBy,
  textFormats,
  toJson,
} from "../support/formats";

/** A new class with these static members, which records the version that its hook is told. */
function versioned(statics) {
  class Item {
    told;
    serialize(ar, version) {
      this.told = version;
    }
  }
  return Object.assign(Item, statics);
}

const told = (items) => items.map((item) => item.told);
const TAG = "cereal_class_version";

test("the tag is on the first instance of an archive only, across saves", () => {
  const Item = versioned({ classVersion: 3 });
  const twice = (ar) => ar.save(null, new Item(), Item).save(null, new Item(), Item);
  expect(savedBy(BinaryOutputArchive, twice)).toEqual(hex("03000000"));
  expect(toJson([new Item(), new Item()], t.vector(Item))).toBe(`[{"${TAG}":3},{}]`);
});

test("version 0 has a tag, and no version has none", () => {
  const [Zero, None] = [versioned({ classVersion: 0 }), versioned({})];
  expect(toJson([new Zero(), new None()], t.pair(Zero, None))).toBe(
    `{"first":{"${TAG}":0},"second":{}}`,
  );
});

test("a version is not inherited, but an inherited hook is told its owner's", () => {
  class Heir extends versioned({ classVersion: 3 }) {}
  const heir = new Heir();
  expect(toJson(heir, Heir)).toBe("{}");
  expect(told([heir, fromJson("{}", Heir)])).toEqual([3, 3]);
});

test("a version declared after a static field that mentions the class counts", () => {
  class Late {
    static list = t.vector(Late);
    static classVersion = 4;
    serialize() {}
  }
  expect(toJson([new Late()], Late.list)).toBe(`[{"${TAG}":4}]`);
});

describe.each(formats)("$name", ({ format }) => {
  const Two = versioned({ classVersion: 2 });
  const stored = format.encode([new Two(), new Two()], t.vector(Two));

  test("every instance is told the stored version", () => {
    expect(told(format.decode(stored, t.vector(versioned({ classVersion: 5 }))))).toEqual([2, 2]);
  });

  test("so are t.custom, t.external and loadAndConstruct", () => {
    const custom = t.custom({ version: 5, save() {}, load: (_, told) => ({ told }) });
    const external = t.external(class {}, {
      version: 5,
      serialize: (_, item, told) => void (item.told = told),
    });
    const Built = versioned({
      classVersion: 5,
      loadAndConstruct: (_, told) => Object.assign(new Built(), { told }),
    });
    for (const type of [custom, external, Built])
      expect(told(format.decode(stored, t.vector(type)))).toEqual([2, 2]);
  });

  test("a newer version is refused unless allowNewerVersions is set", () => {
    const type = t.vector(versioned({ classVersion: 1 }));
    expectError(
      () => format.decode(stored, type),
      "version",
      /^\[0\]: Item was saved as version 2.*allowNewerVersions/,
    );
    expect(told(format.decode(stored, type, { allowNewerVersions: true }))).toEqual([2, 2]);
  });
});

describe.each(textFormats)("$name", ({ format }) => {
  const Old = versioned({});
  const untagged = format.encode([new Old(), new Old()], t.vector(Old));

  test("a missing tag names its likely causes", () => {
    const type = t.vector(versioned({ classVersion: 1 }));
    expectError(() => format.decode(untagged, type), "version", /deleted, moved.*untaggedVersion/);
  });

  test("untaggedVersion reads files from before the version", () => {
    const type = t.vector(versioned({ classVersion: 2, untaggedVersion: 1 }));
    expect(told(format.decode(untagged, type))).toEqual([1, 1]);
  });

  test("a class with no version refuses a tag above 0", () => {
    const New = versioned({ classVersion: 1 });
    expectError(() => format.decode(format.encode(new New(), New), Old), "version", "newer");
  });
});

test("a copied tag is harmless, but one that disagrees is refused", () => {
  const type = t.vector(versioned({ classVersion: 2, untaggedVersion: 0 }));
  expect(told(fromJson(`[{"${TAG}":1},{"${TAG}":1},{}]`, type))).toEqual([1, 1, 1]);
  expectError(
    () => fromJson(`[{"${TAG}":1},{"${TAG}":2}]`, type),
    "version",
    "belongs on the first",
  );
  expectError(() => fromJson(`[{},{"${TAG}":2}]`, type), "version", "belongs on the first");
});

test.each([-1, 1.5, 2 ** 32, "1", null])("%p is no version", (version) => {
  const Item = versioned({ classVersion: version });
  expectError(() => toJson(new Item(), Item), "misuse", "a uint32 as the version");
  expectError(() => t.struct({}, { version }), "misuse", "a uint32 as the version");
});

test("one class cannot be saved under two versions, since only one tag is stored", () => {
  const Item = versioned({ classVersion: 1 });
  const type = t.pair(Item, t.external(Item, { version: 2, serialize() {} }));
  expectError(
    () => binary.encode([new Item(), new Item()], type),
    "misuse",
    "two versions, 1 and 2",
  );
});

test("a field cannot take the tag's name, which would be loaded as a version", () => {
  expectError(() => t.struct({ [TAG]: t.uint32 }), "misuse", TAG);
});

test("a tag that sorting has moved is still checked", () => {
  const text = `{"a":1,"${TAG}":1}`;
  expectError(() => fromJson(text, t.struct({ a: t.uint8 })), "version", "newer than the declared");
  expect(fromJson(`{"a":1,"${TAG}":0}`, t.struct({ a: t.uint8 }))).toEqual({ a: 1 });
  const type = t.vector(t.struct({ a: t.uint8 }, { version: 1 }));
  expect(fromJson(`[${text},${text}]`, type)).toEqual([{ a: 1 }, { a: 1 }]);
  expectError(() => fromJson(`[${text},{"a":1,"${TAG}":0}]`, type), "version", "on the first");
});
