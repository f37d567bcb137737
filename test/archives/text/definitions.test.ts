// What is stored once, when its first instance is skipped or comes later.

import { t } from "cereal-ts";
import { expectError, fromJson, textFormats } from "../../support/formats";

const { int32: i, struct: S } = t;
const TAG = "cereal_class_version";
const Cell = t.shared(S({ n: i }));
const defined = (id, data) => `{"ptr_wrapper":{"id":${2 ** 31 + id},"data":${data}}}`;
const REFERENCE = '{"ptr_wrapper":{"id":1}}';

describe("a pointer", () => {
  test("may come before its definition", () => {
    const text = `{"a":${REFERENCE},"z":${defined(1, '{"n":5}')}}`;
    const { a, z } = fromJson(text, t.record(Cell), { unknownFields: "error" });
    expect(a).toEqual({ n: 5 });
    expect(z).toBe(a);
  });

  test("is not defined by fields that only look like a definition", () => {
    const text = `{"like":${defined(1, '{"n":6}')},"first":${defined(1, '{"n":5}')},"second":${REFERENCE}}`;
    const like = S({ ptr_wrapper: S({ id: t.uint32, data: S({ n: i }) }) });
    expect(fromJson(text, S({ like, second: Cell })).second).toEqual({ n: 5 });
    expectError(
      () => fromJson(text, S({ second: Cell })),
      "pointer",
      /twice: at line 1, column 34, and at line 1/,
    );
  });

  test("is found among many, each asked for from the last to the first", () => {
    const ids = Array.from({ length: 20_000 }, (_, index) => index + 1);
    const all = ids.map((id) => defined(id, `{"n":${id}}`));
    const wanted = ids.toReversed().map((id) => `{"ptr_wrapper":{"id":${id}}}`);
    const { b } = fromJson(`{"a":[${all}],"b":[${wanted}]}`, S({ b: t.vector(Cell) }));
    expect(b.map(({ n }) => n)).toEqual(ids.toReversed());
  });
});

describe.each(textFormats)("$name", ({ format }) => {
  class Shape {}
  class Circle extends Shape {
    static classVersion = 2;
    radius = 0;
    self = null;
    serialize(ar, version) {
      if (version === 2) ar.fields(this, { radius: i, self: t.weak(Shapes) });
    }
  }
  const Shapes = t.polymorphic(Shape, { Circle });
  const shape = t.shared(Shapes);
  const circle = (radius) => Object.assign(new Circle(), { radius });
  const second = (value) =>
    format.decode(format.encode(value, S({ first: shape, second: shape })), S({ second: shape }))
      .second;

  test("a class name and a version are found in a skipped field", () => {
    expect(second({ first: circle(1), second: circle(2) })).toStrictEqual(circle(2));
  });

  test("so is an object, with its cycle", () => {
    const first = circle(1);
    first.self = first;
    const loaded = second({ first, second: first });
    expect(loaded.radius).toBe(1);
    expect(loaded.self).toBe(loaded);
  });
});

describe("a version", () => {
  const told = (options) =>
    t.custom({
      version: 3,
      ...options,
      save() {},
      load: (ar, version) => [version, ar.load("n", i)],
    });
  const onlyB = (before, options?) =>
    fromJson(`{${before},"b":{"n":5}}`, S({ b: told(options) })).b;
  const tagged = (name, version, key = "n") => `"${name}":{"${TAG}":${version},"${key}":1}`;

  test("is taken from a later item", () => {
    expect(fromJson(`{"a":{"n":2},${tagged("z", 1)}}`, t.record(told({})))).toEqual({
      a: [1, 2],
      z: [1, 1],
    });
  });

  test("is taken from the nodes with the same keys, if they agree", () => {
    expect(onlyB(`${tagged("a", 2)},${tagged("c", 1, "m")},${tagged("d", 2)}`)).toEqual([2, 5]);
    expectError(() => onlyB(`${tagged("a", 2)},${tagged("c", 1)}`), "version", `no ${TAG}`);
    expectError(() => onlyB(tagged("a", 2, "m")), "version", `no ${TAG}`);
    expectError(() => onlyB(tagged("a", 4)), "version", "newer");
  });

  test("is not taken from another type", () => {
    const text = `{${tagged("a", 2)},"b":{"n":5}}`;
    expectError(() => fromJson(text, S({ a: told({}), b: told({}) })), "version", `no ${TAG}`);
    expect(fromJson(text, S({ a: told({}), b: told({ untaggedVersion: 0 }) })).b).toEqual([0, 5]);
  });

  test("is not chosen where an untaggedVersion disagrees", () => {
    expectError(
      () => onlyB(tagged("a", 2), { untaggedVersion: 0 }),
      "version",
      /version 0.*or version 2/,
    );
    expect(onlyB(tagged("a", 2), { untaggedVersion: 2 })).toEqual([2, 5]);
  });
});
