import { binary, t } from "cereal-ts";
import { expectError, formats, fromJson, hex, roundTrip, toJson } from "../support/formats";

class Item {
  static classVersion = 1;
  weight = 1;
  versions = [];
  serialize(ar, version) {
    ar.fields(this, { weight: t.uint8 });
    this.versions = [version];
  }
}

class Weapon extends Item {
  static override classVersion = 2;
  owner = null;
  override serialize(ar, version) {
    ar.virtualBase(this, Item);
    ar.fields(this, { owner: t.weak(items) });
    this.versions.push(version);
  }
}

class Sword extends Weapon {
  static override classVersion = 3;
  override serialize(ar, version) {
    ar.base(this, Weapon);
    ar.virtualBase(this, Item);
    this.versions.push(version);
  }
}

class Key extends Item {
  constructor(readonly door) {
    super();
  }
  save(ar) {
    ar.save("door", this.door, t.string).base(this, Item);
  }
  static loadAndConstruct(ar) {
    const key = new Key(ar.load("door", t.string));
    ar.base(key, Item);
    return key;
  }
}

const items = t.polymorphic(Item, { "game::Weapon": Weapon, Key }).register("Sword", Sword);
const named = (name) =>
  `{"polymorphic_id":2147483649,"polymorphic_name":"${name}","ptr_wrapper":{"valid":1,"data":{}}}`;

describe.each(formats)("$name", ({ format }) => {
  test.each(["shared", "unique", "weak"])(
    "t.%s keeps each class, at any level, and each version",
    (kind) => {
      const all = [new Sword(), new Item(), null, new Key("red"), new Weapon(), new Sword()];
      const copy = roundTrip(format, all, t.vector(t[kind](items)));
      expect(copy).toStrictEqual(all);
      expect(copy[5].versions).toEqual([1, 2, 3]);
    },
  );

  test("identity holds in a cycle, and across pointers to other levels", () => {
    const sword = new Sword();
    sword.owner = sword;
    const weapons = t.polymorphic(Weapon, { Sword });
    const type = t.tuple(t.shared(items), t.shared(weapons), t.shared(Sword));
    const copy = roundTrip(format, [sword, sword, sword], type);
    expect(new Set([...copy, copy[0].owner]).size).toBe(1);
  });

  test("a name that another base has used is not enough to construct its class", () => {
    const all = [new Key("a"), new Key("b")];
    const stored = format.encode(all, t.pair(t.unique(items), t.unique(items)));
    const narrower = t.pair(t.unique(items), t.unique(t.polymorphic(Weapon, { Sword })));
    expectError(
      () => format.decode(stored, narrower),
      "polymorphic",
      '"Key" is not registered with t.polymorphic(Weapon)',
    );
  });
});

describe("abstract bases", () => {
  class Shape {}
  class Dot extends Shape {
    serialize() {}
  }

  test.each([
    ["has no hooks", t.polymorphic(Shape, { Dot }), new Shape(), new Dot()],
    [
      "is declared abstract",
      t.polymorphic(Item, { Key }, { abstract: true }),
      new Item(),
      new Key(""),
    ],
  ])("a base that %s holds only its subclasses", (_, base, itself, subclass) => {
    const type = t.unique(base);
    expect(roundTrip(binary, subclass, type)).toStrictEqual(subclass);
    expectError(() => binary.encode(itself, type), "polymorphic", "only its subclasses");
    expectError(
      () => binary.decode(hex("00000040 01 01000000 01"), type),
      "polymorphic",
      "only its subclasses",
    );
  });

  test("an abstract base cannot be registered under a name either", () => {
    expectError(
      () => t.polymorphic(Item, { Item }, { abstract: true }),
      "polymorphic",
      "does not extend",
    );
  });

  test("a subclass may be a t.external", () => {
    class Foreign extends Shape {}
    const type = t.unique(t.polymorphic(Shape, { F: t.external(Foreign, { serialize() {} }) }));
    expect(toJson(new Foreign(), type)).toBe(named("F"));
    expect(fromJson(named("F"), type)).toStrictEqual(new Foreign());
  });
});

describe("registration", () => {
  const subclass = () =>
    class Late extends Item {
      override serialize() {}
    };

  test("an unregistered class says how to register it, and then saves", () => {
    const [base, Late] = [t.polymorphic(Item), subclass()];
    const save = () => toJson(new Late(), t.unique(base));
    expectError(
      save,
      "polymorphic",
      'Late is not registered with t.polymorphic(Item); add it, or call .register("Late", Late)',
    );
    base.register("any name", Late);
    expect(save()).toBe(named("any name"));
  });

  test("a subclass of a registered class is not registered", () => {
    class Sabre extends Sword {}
    expectError(
      () => toJson(new Sabre(), t.shared(items)),
      "polymorphic",
      "Sabre is not registered",
    );
  });

  test.each(["Star", "Weapon", "Item", "constructor", "__proto__"])(
    "the unknown name %s constructs nothing",
    (name) => {
      expectError(
        () => fromJson(named(name), t.unique(items)),
        "polymorphic",
        /knows "game::Weapon", "Key", "Sword"; add it/,
      );
    },
  );

  test("an unknown name id is refused", () => {
    expectError(
      () => binary.decode(hex("07000000"), t.shared(items)),
      "polymorphic",
      "unknown polymorphic id 7",
    );
  });

  test("a clash points to replace, which lets a reloaded class take over", () => {
    const [Old, New] = [subclass(), subclass()];
    const base = t.polymorphic(Item, { Late: Old }).register("Late", Old);
    expectError(() => base.register("Late", New), "polymorphic", "{ replace: true }");
    base.register("Late", New, { replace: true });
    expect(fromJson(named("Late"), t.unique(base))).toBeInstanceOf(New);
    expectError(() => toJson(new Old(), t.unique(base)), "polymorphic", "not registered");
  });

  test.each([
    ["a class has one name", "polymorphic", () => items.register("Blade", Sword)],
    ["Key does not extend Weapon", "polymorphic", () => t.polymorphic(Weapon, { Key })],
    ["does not extend Item", "polymorphic", () => items.register("S", t.struct({}))],
    ["expected a name", "misuse", () => items.register(Sword)],
    ["expected a base class", "misuse", () => t.polymorphic(undefined)],
    ["belongs inside t.shared", "misuse", () => t.vector(items)],
    ["an instance of Item, or null", "wrong_type", () => toJson({}, t.shared(items))],
  ])("misuse: %s", (text, code, action) => {
    expectError(action, code, text);
  });
});
