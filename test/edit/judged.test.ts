// Random edits of lists whose items carry marks that the type does not declare. The same change is
// made to a model in which each item knows its text, and other parsers read the result.

import { ArchiveError, edit, json, t, xml } from "cereal-ts";
import fc from "fast-check";
import { XMLParser } from "fast-xml-parser";
import { type Node, findNodeAtLocation, parseTree } from "jsonc-parser";
import { z } from "zod";
import { runs } from "../support/runs";

const OPERATIONS = ["remove", "add", "move", "reverse", "change", "copy", "nothing"] as const;
const steps = fc.record({ is: fc.constantFrom(...OPERATIONS), at: fc.nat(20), to: fc.nat(20) });
type Step = typeof steps extends fc.Arbitrary<infer T> ? T : never;

interface Actions<T> {
  make(): T;
  change(item: T): T;
  copy(item: T): T;
}

function apply<T>(list: T[], { is, at, to }: Step, actions: Actions<T>): void {
  if (is === "add") list.splice(at % (list.length + 1), 0, actions.make());
  if (list.length === 0) return;
  at %= list.length;
  if (is === "remove") list.splice(at, 1);
  if (is === "move") list.splice(to % list.length, 0, ...list.splice(at, 1));
  if (is === "reverse") list.reverse();
  if (is === "change" || is === "copy") list[at] = actions[is](list[at]);
}

/** Runs `check`, which gives false for a refusal, and asks that most edits go through. */
function judge<T>(cases: fc.Arbitrary<T>, check: (each: T) => boolean): void {
  const numRuns = runs(600);
  let done = 0;
  fc.assert(
    fc.property(cases, (each) => void (done += Number(check(each)))),
    { seed: 17, numRuns },
  );
  expect(done / numRuns).toBeGreaterThan(0.7);
}

function unlessRefused(run: () => string): string | undefined {
  try {
    return run();
  } catch (thrown) {
    if (thrown instanceof ArchiveError && /cannot edit: .*nothing tells/.test(thrown.message))
      return undefined;
    throw thrown;
  }
}

function textsAt(text: string, ...path: string[]): string[] {
  const errors = [];
  const node = findNodeAtLocation(parseTree(text, errors), path);
  expect(errors).toEqual([]);
  const slice = ({ offset, length }: Node) => text.slice(offset, offset + length);
  return node.type === "array" ? node.children.map(slice) : [slice(node)];
}

describe("objects with undeclared keys", () => {
  const row = z.object({ s: z.string(), k: z.coerce.number(), at: z.coerce.date(), n: z.number() });
  const all = (list) => list;
  const sorted = (list) => list.toSorted((a, b) => a.k - b.k);
  const filtered = (list) => list.filter((item) => item.k > 0);
  const schema = (load) => t.schema(z.object({ l: z.array(row).transform(load), z: z.number() }));
  const Row = t.struct({ s: t.string, k: t.int32, at: t.string, n: t.int32 });
  const hook = (load) => {
    const options = { save: all, load: (list) => load(structuredClone(list)) };
    return t.struct({ l: t.minimal(t.vector(Row), options), z: t.int32 });
  };
  const rows = fc.array(fc.record({ k: fc.nat(6), n: fc.nat(3), day: fc.nat(3) }), {
    maxLength: 6,
  });

  test.each([
    ["a schema that coerces", schema(all), all, true],
    ["a schema that sorts", schema(sorted), sorted, true],
    ["a schema that filters", schema(filtered), filtered, true],
    ["a hook that copies and sorts", hook(sorted), sorted, false],
    ["a hook that copies and filters", hook(filtered), filtered, false],
    ["t.dynamic", t.dynamic(), all, false],
  ])("%s", (_name, type: t.Type<unknown>, load, coerces) => {
    judge(fc.tuple(rows, fc.array(steps, { maxLength: 3 })), ([stored, drawn]) => {
      const model = stored.map(({ k, n, day }, x) => {
        return { k, text: `{"x":${x}.0, "s":"old","k":${k},"at":"2020-01-0${day + 1}","n":${n}}` };
      });
      const text = `{"l":[${model.map((item) => item.text)}], /* z */ "z":1e0}`;
      // A list that loads sorted must stay so, and a copy is a step of its own.
      const script = drawn.filter(
        ({ is }) =>
          !(load === sorted && /add|move|reverse/.test(is)) && (is !== "copy" || drawn.length < 2),
      );
      const change = (value) => {
        for (const step of script)
          apply(value.l, step, {
            make: () => ({ s: "new", k: 9, at: coerces ? new Date(0) : "new", n: 9 }),
            change: (item: object) => Object.assign(item, { n: 7 }),
            copy: (item: object) => ({ ...item, n: 7 }),
          });
      };
      const result = unlessRefused(() => edit(json, text, type, change, { plain: true }));
      if (result === undefined) return false;

      const loaded = load(model);
      const hidden = model.filter((item) => !loaded.includes(item));
      const expected = [...loaded];
      const setN = (item) => ({ ...item, text: item.text.replace(/"n":\d/, '"n":7') });
      for (const step of script)
        apply(expected, step, { make: () => ({ k: 9, text: "new" }), change: setN, copy: setN });
      const found = textsAt(result, "l").map((each) => {
        const { k, x } = JSON.parse(each);
        return { k, text: x === undefined && k === 9 ? "new" : each };
      });
      expect(load(found)).toEqual(expected);
      expect(found.filter((item) => !load(found).includes(item))).toEqual(hidden);
      expect(result.endsWith(', /* z */ "z":1e0}')).toBe(true);
      return true;
    });
  });
});

describe("objects under keys", () => {
  const KEYS = ["a", "b", "c", "d"];
  const key = fc.constantFrom(...KEYS);
  const is = fc.constantFrom("move", "swap", "change", "remove");
  const step = fc.record({ is, from: key, to: key, copies: fc.boolean() });

  test.each([
    ["t.record", t.record(t.struct({ s: t.string, n: t.int32 }))],
    ["t.schema", t.schema(z.record(z.string(), z.object({ s: z.string(), n: z.number() })))],
  ])("%s", (_name, type: t.Type<unknown>) => {
    judge(fc.tuple(fc.array(fc.nat(2), { maxLength: 4 }), step), ([numbers, step]) => {
      const { is, from, to, copies } = step;
      const change = (value) => {
        const take = (name) => (copies ? { ...value[name] } : value[name]);
        if (!value[from] || from === to) return;
        if (is === "change") value[from] = Object.assign(take(from), { n: 7 });
        if (is === "swap" && value[to]) [value[from], value[to]] = [take(to), take(from)];
        if (is === "move") value[to] = take(from);
        if (is === "move" || is === "remove") delete value[from];
      };
      const model = Object.fromEntries(numbers.map((n, x) => [KEYS[x], { s: `s${x}`, n, x }]));
      const text = JSON.stringify(model);
      const result = unlessRefused(() => edit(json, text, type, change, { plain: true }));
      change(model);
      if (result !== undefined) expect(JSON.parse(result)).toEqual(model);
      return result !== undefined;
    });
  });
});

describe("scalars that load alike", () => {
  /** Makes one change to a list of texts, and to the values that they load as. */
  function check(texts, valueOf, step: Step, fresh, run: (change) => string, read): boolean {
    const actions = (value) => ({ make: () => value, change: () => value, copy: (item) => item });
    const expected = [...texts];
    apply(expected, step, actions(fresh));
    // Where an item takes the place of an equal one, the values do not show that it has moved.
    const isHidden = expected.some((x, at) => x !== texts[at] && valueOf(x) === valueOf(texts[at]));
    fc.pre(!(/move|reverse/.test(step.is) && isHidden));
    const result = unlessRefused(() => run((v) => apply(v.l, step, actions(valueOf(fresh)))));
    if (result !== undefined) expect(read(result)).toEqual(expected);
    return result !== undefined;
  }

  const long = ["1234567890123456781", "1234567890123456782", "9007199254740993"];
  const spelled = fc.constantFrom(...long, "-0.0", "1.0", "1", "1e2", "0.50", "2", "3", "4");

  test.each([
    ["t.dynamic", t.dynamic()],
    ["t.schema", t.schema(z.object({ l: z.array(z.number()) }))],
    ["t.number", t.struct({ l: t.vector(t.number) })],
  ])("long integers and other spellings, as %s", (_name, type: t.Type<unknown>) => {
    judge(fc.tuple(fc.array(spelled, { maxLength: 6 }), steps), ([texts, step]) => {
      const run = (change) => edit(json, `{"l":[${texts}]}`, type, change, { plain: true });
      return check(texts, Number, step, "77", run, (result) => textsAt(result, "l"));
    });
  });

  test("XML strings with attributes", () => {
    const Strings = t.struct({ l: t.vector(t.string) });
    const parser = new XMLParser({ ignoreAttributes: false, preserveOrder: true });
    const read = (result) =>
      parser.parse(result)[0].cereal[0].l.map((item) => {
        const [{ "#text": text }] = item.s ?? item.value0;
        return text === "new" ? text : `${text} ${item[":@"]?.["@_name"]}`;
      });
    const words = fc.array(fc.constantFrom(..."abcdef"), { maxLength: 6 });
    judge(fc.tuple(words, steps), ([stored, step]) => {
      const items = stored.map((word, at) => `<s name="${at}">${word}</s>`);
      const text = `<cereal><l>${items.join("")}</l></cereal>`;
      const run = (change) => edit(xml, text, Strings, change, { inline: true });
      const texts = stored.map((word, at) => `${word} ${at}`);
      return check(texts, (each) => each?.split(" ")[0], step, "new", run, read);
    });
  });
});
