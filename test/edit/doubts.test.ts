import { edit, json, nameValue, t, xml } from "cereal-ts";
import { z } from "zod";
import { beginEdit } from "../../src/edit/session";
import { expectError } from "../support/formats";

const i = t.int32;
const S = t.struct;
const plain = { plain: true };
const Item = S({ n: i });
const List = S({ l: t.vector(Item) });
const two = '{"l":[{"n":1,"x":"A"},{"n":2,"x":"B"}]}';
const next = (v) => (v.l = v.l.map((e) => ({ n: e.n + 1 })));
const expectDoubt = (run) => expectError(run, "misuse", "change the items in place");

describe("copies of items", () => {
  test.each([
    ["all changed", next],
    ["changed and reversed", (v) => (v.l = v.l.map((e) => ({ n: e.n + 5 })).reverse())],
    ["one removed and one changed", (v) => (v.l = v.l.slice(1).map(() => ({ n: 9 })))],
    ["put back one by one", (v) => v.l.forEach((e, at) => (v.l[at] = { n: e.n + 1 }))],
    ["one changed and moved", (v) => (v.l = [v.l[1], { n: 9 }])],
  ])("are refused: %s", (_name, change) => {
    expectDoubt(() => edit(json, two, List, change, plain));
  });

  test.each([
    [json, '{"l":[{"n":1}, // A\n{"n":2}]}'],
    [json, '{"l":[{"n":1},{"n":2 /* B */}]}'],
    [nameValue, "l = [{ n = 1 }, # A\n{ n = 2 }]"],
    [xml, '<cereal><l><i><n unit="m">1</n></i><i><n>2</n></i></l></cereal>'],
    [xml, "<cereal><l><i><n>1<!-- A --></n></i><i><n>2</n></i></l></cereal>"],
  ])("are refused for comments and attributes too (%#)", (format, text) => {
    expectDoubt(() => edit(format, text, List, next, { inline: true }));
  });

  test("are refused if any of two equal ones may be the one that is left", () => {
    const twins = two.replace("2", "1");
    expectDoubt(() => edit(json, twins, List, (v) => (v.l = [{ n: 1 }]), plain));
  });

  test.each([
    ["reordered", (v) => (v.l = [{ n: 2 }, { n: 1 }]), '{"n":2,"x":"B"},{"n":1,"x":"A"}'],
    ["removed", (v) => (v.l = [{ n: 2 }]), '{"n":2,"x":"B"}'],
    ["one changed", (v) => (v.l = [v.l[0], { n: 9 }]), '{"n":1,"x":"A"},{"n":9,"x":"B"}'],
    ["one assigned", (v) => (v.l[0] = { n: 9 }), '{"n":9,"x":"A"},{"n":2,"x":"B"}'],
    ["shifted in place", (v) => (v.l.shift(), v.l.push({ n: 3 })), '{"n":2,"x":"B"},{"n":3}'],
  ])("pass: %s", (_name, change, items) => {
    expect(edit(json, two, List, change, plain)).toBe(`{"l":[${items}]}`);
  });

  test("pass if they have nothing to lose", () => {
    expect(edit(json, '{"l":[{"n":1},{"n":2}],"x":0}', List, next, plain)).toBe(
      '{"l":[{"n":2},{"n":3}],"x":0}',
    );
  });

  test("a null is no copy", () => {
    const text = '[{"ptr_wrapper":{"id":2147483649,"data":{"n":1,"x":1}}}]';
    expect(edit(json, text, t.vector(t.shared(Item)), (v) => (v[0] = null), plain)).toBe(
      '[{"ptr_wrapper":{"id":0}}]',
    );
  });

  test("pass by their ids", () => {
    const Rows = t.vector(S({ id: i, n: i }));
    const session = beginEdit(json, '[{"id":1,"n":1,"x":1},{"id":2,"n":2,"x":2}]', Rows, plain);
    expect(session.finish([2, 1].map((id) => ({ id, n: id + 1 })))).toBe(
      '[{"id":2,"n":3,"x":2},{"id":1,"n":2,"x":1}]',
    );
  });

  test("go unchanged to another list", () => {
    const Lists = S({ l: t.vector(Item), m: t.vector(Item) });
    const move = (v) => v.m.push({ ...v.l.pop() });
    expect(edit(json, '{"l":[{"n":1,"x":1}],"m":[]}', Lists, move, plain)).toBe(
      '{"l":[],"m":[{"n":1,"x":1}]}',
    );
  });

  test.each([
    ["swapped", (v) => ([v.l, v.m] = structuredClone([v.m, v.l]))],
    ["moved and changed", (v) => ([v.l, v.m] = [[], [...v.m, { n: 7 }]])],
  ])("are refused if they may have changed lists: %s", (_name, change) => {
    const Lists = S({ l: t.vector(Item), m: t.vector(Item) });
    expectDoubt(() => edit(json, '{"l":[{"n":1,"x":1}],"m":[{"n":2}]}', Lists, change, plain));
  });

  test("are followed from one save of a store to the next", () => {
    const { finish } = beginEdit(json, two, List, plain);
    const save = (...numbers) => finish({ l: numbers.map((n) => ({ n })) });
    save(5, 2);
    expect(save(5, 6)).toBe('{"l":[{"n":5,"x":"A"},{"n":6,"x":"B"}]}');
    save(1, 6);
    save(1);
    expect(save(1, 7)).toBe('{"l":[{"n":1,"x":"A"},{"n":7}]}');
  });
});

describe.each([json, xml, nameValue])("a schema in $name", (format) => {
  const Part = t.schema(z.object({ l: z.array(z.object({ n: z.number() })) }));
  const edited = (change, stored = two) => {
    const text = format.encode(JSON.parse(stored), t.dynamic());
    return JSON.stringify(format.decode(edit(format, text, Part, change), t.dynamic()));
  };

  test("knows the objects that are changed in place", () => {
    expect(edited((v) => v.l.forEach((e) => e.n++))).toBe(
      '{"l":[{"n":2,"x":"A"},{"n":3,"x":"B"}]}',
    );
    expect(edited((v) => (v.l.shift(), (v.l[0].n = 9)))).toBe('{"l":[{"n":9,"x":"B"}]}');
  });

  test("keeps unknown keys that come first", () => {
    expect(edited((v) => v.l[0].n++, '{"u":[0],"l":[{"x":"A","n":1}]}')).toBe(
      '{"u":[0],"l":[{"x":"A","n":2}]}',
    );
  });

  test("refuses copies", () => {
    expectDoubt(() => edited(next));
  });
});

describe.each([json, xml, nameValue])("undeclared deferred values in $name", (format) => {
  describe.each([null, "later"])("named %s", (name) => {
    class Row {
      n = 0;
      later = 0;
      serialize(ar) {
        ar.fields(this, { n: i });
        ar.defer(() => (this.later = ar.value(name, this.later, i)));
      }
    }
    const rows = [1, 2, 3].map((n) => Object.assign(new Row(), { n, later: n * 10 }));
    const text = format.encode(rows, t.vector(Row));

    test.each(["reverse", "shift", "pop"])("refuse %s", (method) => {
      const run = () => edit(format, text, t.vector(Item), (v) => v[method]());
      expectError(run, "misuse", "may have deferred");
    });

    test("refuse it where a hook runs them", () => {
      const Table = t.custom({
        save: (ar, v) => (ar.save("l", v, t.vector(Row)), ar.serializeDeferments()),
        load: () => [],
      });
      const run = () => edit(format, format.encode(rows, Table), List, (v) => v.l.reverse());
      expectError(run, "misuse", "may have deferred");
    });

    test("allow a change in place", () => {
      const result = edit(format, text, t.vector(Item), (v) => (v[0].n = 9));
      expect(format.decode(result, t.vector(Row))[0]).toEqual({ n: 9, later: 10 });
    });
  });
});
