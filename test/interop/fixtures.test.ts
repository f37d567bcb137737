import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { json, t } from "cereal-ts";
import { errorOf } from "../support/formats";
import { carriageReturnXml, fixtures } from "./cases";
import { ENDINGS, group } from "./groups/group";
import { FRACTIONS } from "./groups/options";

const folder = join(__dirname, "fixtures");
const read = (name) => readFileSync(join(folder, name));
const named = (prefix) => fixtures.filter(({ name }) => name.startsWith(`${prefix}.`));

/** Every place where we write other bytes than C++ on purpose, as [theirs, ours]. */
const DIFFERENCES: Record<string, [string | RegExp, string][]> = {
  "floats.json": [
    ["0.30000001192092898", "0.30000001192092896"],
    [/3\.4028234663852887e38/g, "3.4028234663852886e38"],
  ],
  "output-type.xml": [
    [/std::__cxx11::basic_string[^"]*/, "std::string"],
    [/std::vector[^"]*/, "std::vector"],
  ],
  "controls.xml": [["\x01\b\f\x1f", "&#1;&#8;&#12;&#31;"]],
  "indent-0.json": [[/\n|(?<=:) /g, ""]],
};

/** One character a byte, so that a failure shows as a diff of text. */
function expectedBytes(name) {
  let text = read(name).toString("latin1");
  for (const [theirs, ours] of DIFFERENCES[name] ?? []) {
    expect(text).toMatch(theirs);
    text = text.replace(theirs, ours);
  }
  return text;
}

describe.each(fixtures)("$name", ({ name, value, load, save }) => {
  test("loads to the values that C++ saved, with every field read", () => {
    expect(load(read(name), { unknownFields: "error" })).toStrictEqual(value);
  });

  test("is what we save, from those values and from the loaded ones", () => {
    expect(save(value).toString("latin1")).toBe(expectedBytes(name));
    expect(save(load(read(name))).toString("latin1")).toBe(expectedBytes(name));
  });
});

test.each(named("pointers"))("what C++ shared in $name is one object", ({ name, load }) => {
  const { weakFirst, cycle, again, list, sameList } = load(read(name));
  for (const same of [weakFirst, again.next, again.previous]) expect(same).toBe(cycle);
  expect(cycle.next).toBe(again);
  expect(sameList).toBe(list);
});

test.each(named("polymorphic"))("$name shares objects between bases", ({ name, load }) => {
  const { shapes, weak, exactShared, exactWeak, derived } = load(read(name));
  for (const same of [shapes[3], weak, exactShared, exactWeak]) expect(same).toBe(shapes[0]);
  for (const same of [derived, derived.around]) expect(same).toBe(shapes[1]);
});

test.each(named("precision"))("$name drops the digits that C++ drops", ({ name, save }) => {
  expect(save(FRACTIONS).toString("latin1")).toBe(expectedBytes(name));
});

test.each(named("replay"))("$name is refused without replayDeferments", ({ name, load }) => {
  const options = { replayDeferments: false, unknownFields: "error" };
  expect(errorOf(() => load(read(name), options)).message).toMatch(/left over|value2/);
});

describe.each(Object.keys(ENDINGS))("a .%s file from C++", (ending) => {
  const load = (name, fields, options?) =>
    group(name, fields, { endings: [ending] })[0].load(read(`${name}.${ending}`), options);

  test("is upgraded by a migration", () => {
    const upgrade = t.migration({ id: t.int32 }, ({ id }) => ({ key: `#${id}` }));
    const entity = t.struct({ key: t.string }, { version: 2, migrations: { 1: upgrade } });
    expect(load("versioned", { entities: [t.vector(entity)] })).toEqual({
      entities: [{ key: "#1" }, { key: "#2" }],
    });
  });

  test("is refused when its class version is newer", () => {
    const entities = [t.vector(t.struct({ id: t.int32 }, { version: 0 }))];
    expect(errorOf(() => load("versioned", { entities })).code).toBe("version");
  });

  test("gives NaN for a negative NaN", () => {
    expect(load("negative-nan", { value: [t.float64] })).toEqual({ value: NaN });
  });

  test("is refused when a string is not UTF-8", () => {
    expect(errorOf(() => load("latin1", { text: [t.string] })).code).toBe("encoding");
  });

  test("has a long double that no number holds rounded on request", () => {
    const fields = { values: [t.vector(t.longDouble)] };
    const third = { values: [1 / 3] };
    expect(load("long-third", fields, { roundLongDoubles: true })).toEqual(third);
    // In XML, C++ has rounded it to 17 digits already.
    if (ending === "xml") expect(load("long-third", fields)).toEqual(third);
    else expect(errorOf(() => load("long-third", fields)).message).toContain("roundLongDoubles");
  });
});

test("the raw CR LF that C++ writes into XML loads as LF, and we write a reference", () => {
  const { name, value, load, save } = carriageReturnXml;
  const theirs = read(name);
  expect(load(theirs)).toEqual({ text: "a\nb" });
  expect(String(save(value))).toBe(String(theirs).replace("\r", "&#13;"));
});

test("an empty JSON archive is {} here, and no bytes from C++", () => {
  expect(read("nothing.json")).toHaveLength(0);
  expect(json.encode({}, t.struct({}), { inline: true })).toBe("{}");
  expect(errorOf(() => json.decode(read("nothing.json"), t.int32)).message).toMatch(/empty/);
});

test("no fixture goes unread", () => {
  const oneWay = ["negative-nan", "latin1", "long-third"].flatMap((name) =>
    Object.keys(ENDINGS).map((ending) => `${name}.${ending}`),
  );
  const names = [...fixtures.map(({ name }) => name), ...oneWay];
  expect(readdirSync(folder).sort()).toEqual(
    [...names, "carriage-return.xml", "nothing.json"].sort(),
  );
});
