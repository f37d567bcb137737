// The types for TypeScript's own shapes, beyond their rows in the type table.

import { binary, json, t, xml } from "cereal-ts";
import { expectError, formats, fromJson, hex, roundTrip, toJson } from "../support/formats";

describe("maybe", () => {
  const User = t.struct({ name: t.maybe(t.string), boss: t.maybe(t.nullable(t.string)) });

  class Profile {
    nick?: string = "new";
    serialize(ar) {
      ar.fields(this, { nick: t.maybe(t.string) });
    }
  }

  describe.each(Object.getOwnPropertyNames(Object.prototype))("named %s", (key) => {
    const Named = t.struct({ [key]: t.maybe(t.string) });

    class Hooked {
      serialize(ar) {
        ar.fields(this, { [key]: t.maybe(t.string) });
      }
    }

    test.each(formats)("is stored as any absent field in $name, and loads so", ({ format }) => {
      // Enough of them to make the type hot.
      const many = (value) => Array(300).fill(value);
      const stored = format.encode(many({}), t.vector(t.struct({ plain: t.maybe(t.string) })));
      for (const [type, value] of [
        [Named, {}],
        [Hooked, new Hooked()],
      ]) {
        expect(format.encode(many(value), t.vector(type))).toEqual(stored);
        expect(format.decode(stored, t.vector(type)).flatMap(Reflect.ownKeys)).toEqual([]);
      }
    });

    test("is absent where it is only inherited", () => {
      expect(toJson({}, Named)).toBe("{}");
      expect(binary.encode({}, Named)).toEqual(hex("01"));
      expectError(() => toJson({ [key]: () => "" }, Named), "wrong_type", key);
    });

    test.each(formats)("round-trips in $name, in hot types and members too", ({ format }) => {
      const check = (type, pair) => {
        const values = Array(200).fill(pair).flat();
        expect(JSON.stringify(roundTrip(format, values, t.vector(type)))).toBe(
          JSON.stringify(values),
        );
      };
      check(Named, [{}, { [key]: "a" }]);
      check(t.oneOf(t.bool, Named), [{}, { [key]: "a" }]);
      check(t.union("is", { a: Named }), [{ is: "a" }, { is: "a", [key]: "a" }]);
    });
  });

  test.each(formats)("$name keeps a property absent, in hot types too", ({ format }) => {
    const users = Array(200)
      .fill([{}, { name: "" }, { boss: null }])
      .flat();
    expect(roundTrip(format, users, t.vector(User))).toStrictEqual(users);
    const nameless = new Profile();
    delete nameless.nick;
    const profiles = Array(200).fill([nameless, new Profile()]).flat();
    expect(roundTrip(format, profiles, t.vector(Profile))).toStrictEqual(profiles);
  });

  test("XML has the value, or no element", () => {
    const type = t.struct({ a: t.maybe(t.int32), b: t.maybe(t.int32) });
    expect(xml.encode({ b: 2 }, type, { inline: true, indent: 0 })).toContain(
      "<cereal><b>2</b></cereal>",
    );
  });

  test("is absent behind t.lazy too", () => {
    expect(fromJson("{}", t.struct({ a: t.lazy(() => t.maybe(t.bool)) }))).toStrictEqual({});
  });

  test("the key of a record stays", () => {
    const type = t.record(t.maybe(t.int32));
    expect(toJson({ a: undefined, b: 1 }, type)).toBe('{"a":null,"b":1}');
    expect(fromJson('{"a":null,"b":1}', type)).toStrictEqual({ a: undefined, b: 1 });
    expectError(
      () => toJson({ a: undefined }, t.record(t.maybe(t.nullable(t.bool)))),
      "out_of_range",
      "stored alike",
    );
  });

  test("null is not taken for absent", () => {
    expectError(() => fromJson('{"name":null}', User), "wrong_type", "found null");
  });

  test("refuses what would come back as something else", () => {
    const withDefault = t.struct({ a: t.withDefault(t.maybe(t.int32), 1) });
    expectError(() => toJson({}, withDefault), "wrong_type", "would load as the default");
    expectError(
      () => toJson([null], t.vector(t.maybe(t.nullable(t.bool)))),
      "out_of_range",
      "stored alike",
    );
    expectError(
      () => toJson([undefined], t.vector(t.nullable(t.maybe(t.bool)))),
      "out_of_range",
      "stored alike",
    );
  });
});

test("ref refuses null, both ways", () => {
  const type = t.ref(t.struct({}));
  expectError(() => binary.encode(null, type), "wrong_type", "t.shared takes null");
  expect(
    expectError(() => binary.decode(hex("00000000"), type), "wrong_type", "t.ref").offset,
  ).toBe(0);
});

test("number spells numbers as JavaScript does", () => {
  expect(toJson([3, 2 ** 60, 1e21, 0.5], t.vector(t.number))).toBe(
    "[3,1152921504606847000,1e+21,0.5]",
  );
});

test("bigint takes 100,000 digits, and only digits", () => {
  const largest = 10n ** 100_000n - 1n;
  expect(roundTrip(json, -largest, t.bigint) === -largest).toBe(true);
  expectError(() => toJson(largest + 1n, t.bigint), "limit", "100000 digits");
  expectError(() => fromJson(`"${"1".repeat(100_001)}"`, t.bigint), "limit", "100000 digits");
  for (const text of ["", "0x10", " 1", "1.0"])
    expectError(() => fromJson(`"${text}"`, t.bigint), "wrong_type", "digits");
});

describe("literal", () => {
  test("binary keeps its bytes as members are added", () => {
    expect(binary.decode(binary.encode("b", t.literal("a", "b")), t.literal(0, "b", true))).toBe(
      "b",
    );
    expect(binary.decode(binary.encode(2, t.literal(1, 2)), t.literal("2", 3, 2))).toBe(2);
  });

  test("tells a number from its text, or says that it cannot", () => {
    const type = t.vector(t.literal(1, "1", "true", true));
    for (const format of [binary, json])
      expect(roundTrip(format, [1, "1", "true", true], type)).toEqual([1, "1", "true", true]);
    expectError(() => xml.encode([1], type), "misuse", 'cannot tell 1 from "1"');
    expectError(() => fromJson('"2"', t.literal(1, 2)), "wrong_type", "one of 1, 2");
  });

  test.each([NaN, null, 1n])("%p is no member", (member) => {
    expectError(() => t.literal(member), "misuse", "a finite number");
  });
});

test("a fixed typed array has exactly its length", () => {
  const type = t.typedArray(Uint8Array, 2);
  expectError(() => binary.encode(new Uint8Array(3), type), "wrong_type", "a length of 2, found 3");
  expectError(
    () => fromJson('{"value0":1,"value1":2,"value2":3}', type),
    "wrong_type",
    "found more",
  );
  expectError(
    () => json.decode("[1]", type, { plain: true }),
    "wrong_type",
    "expected 2 items, found 1",
  );
});

test.each([
  [{ "~standard": {}, register() {} }, "wrap it in t.schema"],
  [Date, "use t.date"],
  [Map, "use t.map"],
  [Boolean, "use t.bool"],
  [Float32Array, "use t.typedArray(Float32Array)"],
  [RegExp, "t.dynamic()"],
])("%p as a type gets advice that works", (mistake, advice) => {
  for (const wrap of [t.vector, t.shared]) expectError(() => wrap(mistake), "misuse", advice);
});

test("a function of t that was not called says so", () => {
  expectError(() => json.encode({}, t.dynamic), "misuse", "dynamic is a function: call it");
  expectError(() => t.struct({ a: t.vector }), "misuse", "vector is a function: call it");
});
