import { edit, json, nameValue, t, xml } from "cereal-ts";
import { z } from "zod";
import { beginEdit } from "../../src/edit/session";
import { expectError } from "../support/formats";

const i = t.int32;
const s = t.string;
const S = t.struct;
const plain = { plain: true };
const expectDoubt = (run) => void expectError(run, "misuse", "nothing tells");

describe.each([json, xml, nameValue])("copies between fields in $name", (format) => {
  const User = S({ name: s, n: i });
  const Whole = S({ name: s, n: i, token: s });
  const ann = { name: "ann", n: 1, token: "x" };
  const bob = { name: "bob", n: 2, token: "y" };
  const schema = z.record(z.string(), z.object({ name: z.string(), n: z.number() }));
  const fields = (type) => S({ u: t.maybe(type), w: t.maybe(type), z: t.maybe(type) });

  describe.each([
    ["a struct", fields(User), fields(Whole)],
    ["a record", t.record(User), t.record(Whole)],
    ["a schema", t.schema(schema), t.dynamic()],
  ])("of %s", (_name, part: t.Type<unknown>, whole: t.Type<unknown>) => {
    const edited = (change, stored: object = { u: ann, w: bob }) =>
      format.decode(edit(format, format.encode(stored, whole), part, change), whole);

    test.each([
      ["swapped", (v) => ([v.u, v.w] = [{ ...v.w }, { ...v.u }])],
      ["moved onto another", (v) => ((v.u = { ...v.w }), delete v.w)],
      ["moved and changed", (v) => ((v.u = { ...v.w, n: 9 }), delete v.w)],
      ["moved and replaced", (v) => ((v.z = { ...v.u }), (v.u = { name: "eve", n: 3 }))],
    ])("are refused: %s", (_name, change) => expectDoubt(() => edited(change)));

    test("are refused if they move onto an equal one", () => {
      const stored = { u: ann, w: { ...ann, token: "y" } };
      expectDoubt(() => edited((v) => ((v.u = { ...v.w }), delete v.w), stored));
    });

    test("pass if they stay, or their text shows where they went", () => {
      expect(edited((v) => ((v.u = { ...v.u, n: 2 }), (v.w = { ...v.w, n: 1 })))).toEqual({
        u: { ...ann, n: 2 },
        w: { ...bob, n: 1 },
      });
      expect(edited((v) => ((v.z = { ...v.u }), delete v.u))).toEqual({ w: bob, z: ann });
    });

    test("pass if the undeclared parts are the same", () => {
      const other = { ...bob, token: "x" };
      const swap = (v) => ([v.u, v.w] = [{ ...v.w }, { ...v.u }]);
      expect(edited(swap, { u: ann, w: other })).toEqual({ u: other, w: ann });
    });

    test("are not needed to swap objects", () => {
      expect(edited((v) => ([v.u, v.w] = [v.w, v.u]))).toEqual({ u: bob, w: ann });
    });
  });
});

describe("a copy under another key", () => {
  test("follows its id", () => {
    const text = '{"u":{"id":1,"x":1},"w":{"id":2,"x":2}}';
    const swap = (v) => ([v.u, v.w] = [{ ...v.w }, { ...v.u }]);
    expect(edit(json, text, t.record(S({ id: i })), swap, plain)).toBe(
      '{"u":{"id":2,"x":2},"w":{"id":1,"x":1}}',
    );
  });

  test("is refused if it may be equal by chance", () => {
    const rename = (v) => ((v.z = { ...v.u }), delete v.u);
    expectDoubt(() => edit(json, '{"u":{"n":1,"x":1}}', t.record(S({ n: i })), rename, plain));
  });

  test("is refused in a map", () => {
    const move = (v) => v.set(1, { ...v.get(2) }).delete(2);
    const text = '[[1,{"n":1,"x":1}],[2,{"n":2,"x":2}]]';
    expectDoubt(() => edit(json, text, t.map(i, S({ n: i })), move, plain));
  });
});

describe("a new object in a field", () => {
  const card = { kind: "card", num: "1" };
  const cash = { kind: "cash", sum: 1 };
  const OneOf = t.oneOf(
    S({ kind: t.literal("card"), num: s }),
    S({ kind: t.literal("cash"), sum: i }),
  );
  const union = (tag) =>
    t.schema(
      z.discriminatedUnion(tag, [
        z.object({ [tag]: z.literal("card"), num: z.string() }),
        z.object({ [tag]: z.literal("cash"), sum: z.number() }),
      ]),
    );
  const Named = S({ id: t.maybe(s), name: s });
  const replaced = (type, old, next) => {
    const text = JSON.stringify({ p: { ...old, x: 1 } });
    return JSON.parse(edit(json, text, S({ p: type }), (v) => void (v.p = next), plain)).p;
  };

  test.each([
    ["another member of a t.oneOf", OneOf, card, cash],
    ["another member of a schema's union", union("kind"), card, cash],
    [
      "another wrapped id",
      S({ _id: S({ $oid: s }) }),
      { _id: { $oid: "a" } },
      { _id: { $oid: "b" } },
    ],
    ["no id and other contents", Named, { id: "a", name: "A" }, { name: "B" }],
  ])("inherits nothing as %s", (_name, type, old, next) => {
    expect(replaced(type, old, next)).toEqual(next);
  });

  test.each([
    ["the same member of a t.oneOf", OneOf, card, { ...card, num: "2" }],
    ["the same member of a schema's union", union("kind"), card, { ...card, num: "2" }],
    ["the old one without its id", Named, { id: "a", name: "A" }, { name: "A" }],
  ])("inherits as %s", (_name, type, old, next) => {
    expect(replaced(type, old, next)).toEqual({ ...next, x: 1 });
  });

  test.each([
    ["a tag of another name", union("by"), { by: "card", num: "1" }, { by: "cash", sum: 1 }],
    [
      "an id of two parts",
      S({ id: S({ a: i, b: i }) }),
      { id: { a: 1, b: 1 } },
      { id: { a: 1, b: 2 } },
    ],
  ])("is refused for %s", (_name, type, old, next) => expectDoubt(() => replaced(type, old, next)));
});

describe("an object that an earlier result lacked", () => {
  const text = '{"user":{"name":"ann","token":"x"}} // c';
  const begin = () => beginEdit(json, text, S({ user: t.nullable(S({ name: s })) }), plain);

  test.each(["bob", "ann"])("leaves nothing to a new one named %s", (name) => {
    const { finish } = begin();
    expect(finish({ user: null })).toBe('{"user":null} // c');
    expect(finish({ user: { name } })).toBe(`{"user":{"name":"${name}"}} // c`);
    expect(finish({ user: { name: "eve" } })).toBe('{"user":{"name":"eve"}} // c');
  });

  test("brings its own parts back", () => {
    const { value, finish } = begin();
    finish({ user: null });
    expect(finish({ user: value.user })).toBe(text);
    expect(finish({ user: { name: "anne" } })).toBe(text.replace("ann", "anne"));
  });
});
