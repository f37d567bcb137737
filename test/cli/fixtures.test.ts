// The files that C++ wrote, whose true declarations and values are in test/interop.

import { binary, portableBinary } from "cereal-ts";
import { readFileSync } from "node:fs";
import { fixtures } from "../interop/cases";
import { attempt, moduleFor } from "./support";

const read = (name) => readFileSync(`test/interop/fixtures/${name}`);
const named = (name) => fixtures.find((fixture) => fixture.name === name);
const samples = fixtures.filter(({ name }) => /\.(json|xml)$/.test(name) && read(name).length > 0);
const twinOf = ({ name }, ending = "bin") => named(name.replace(/\w+$/, ending));
const optionsOf = ({ name }) => (name.startsWith("latin1") ? { stringEncoding: "latin1" } : {});

test.each(samples)("$name keeps its value through the inferred types", (fixture) => {
  const { format, name } = fixture;
  const { Root, options } = moduleFor(read(name), { isPlain: false, options: optionsOf(fixture) });
  const value = format.decode(read(name), Root, { ...options, unknownFields: "error" });
  const saved = format.encode(value, Root, { ...options, stringEncoding: undefined });
  expect(fixture.load(saved, { stringEncoding: undefined })).toEqual(fixture.load(read(name)));
});

const twinned = samples.filter((fixture) => twinOf(fixture) && fixture.name !== "nothing.xml");

test.each(twinned)("$name with its binary twin gives the bytes of C++", (fixture) => {
  const twin = twinOf(fixture);
  const { Root, options } = moduleFor(read(fixture.name), {
    binaries: [read(twin.name)],
    options: optionsOf(fixture),
  });
  const value = binary.decode(read(twin.name), Root, options);
  // The bytes of our own, true declarations are compared with those of C++ in test/interop.
  expect(Buffer.from(binary.encode(value, Root, options))).toEqual(twin.save(twin.value));
  expect(portableBinary.decode(read(twinOf(fixture, "le.pbin").name), Root, options)).toEqual(
    value,
  );
});

test("the widths of integers.json are those of its C++", () => {
  const { text } = moduleFor(read("integers.json"), { binaries: [read("integers.be.pbin")] });
  for (const bits of [8, 16, 32, 64]) {
    expect(text).toContain(`  int${bits}Min: t.int${bits},\n`);
    expect(text).toContain(`  uint${bits}Max: t.uint${bits},\n`);
  }
  expect(text).toContain("longLongMin: t.longLong,\n");
  expect(text).toContain("int32Max: t.int32, // or uint32\n");
});

test("a long double that no number holds cannot be settled", () => {
  const { failure } = attempt(read("long-third.json"), { binaries: [read("long-third.bin")] });
  expect(failure.message).toContain("the value at line 3, column 9 of sample (offset 8)");
});

test("polymorphic.json gives its classes, with bases, versions and cycles", () => {
  const { Root, options, Circle, Ring, text } = moduleFor(read("polymorphic.json"));
  const { shapes, weak } = named("polymorphic.json").format.decode(
    read("polymorphic.json"),
    Root,
    options,
  ) as never;
  expect(shapes[1]).toBeInstanceOf(Ring);
  expect(shapes[1]).toBeInstanceOf(Circle);
  expect({ ...shapes[0] }).toEqual({ id: 1, radius: 0.5 });
  expect(shapes[1].around).toBe(shapes[1]);
  expect(weak).toBe(shapes[0]);
  expect(text.match(/(?<=classVersion = )\d/g).sort()).toEqual(["0", "0", "1", "2"]);
});

test("wrappers.json gives the types of the standard library", () => {
  const { text } = moduleFor(read("wrappers.json"), { binaries: [read("wrappers.bin")] });
  for (const type of [
    "pair: t.pair(t.int32, t.string)",
    "tuple: t.tuple(t.bool, t.float64, t.string)",
    "some: t.optional(t.int32)",
    "t.int32, t.string)), // may have more alternatives",
    "wideBits: t.bitset(70)",
    "timePoint: t.timePoint(t.uint64)",
    "atomic: t.atomic(t.int32)",
  ])
    expect(text).toContain(type);
});
