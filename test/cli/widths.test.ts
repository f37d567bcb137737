import { binary, json, portableBinary, t, xml } from "cereal-ts";
import { attempt, moduleFor } from "./support";

const twins = (value, type) =>
  [json.encode(value, type), { binaries: [binary.encode(value, type)] }] as const;

test("the module opens the program's other binary files", () => {
  const Unit = t.struct({
    kind: t.uint8,
    hp: t.int16,
    id: t.uint64,
    speed: t.float32,
    mass: t.float64,
  });
  const { Root, inDoubt } = moduleFor(
    ...twins([{ kind: 1, hp: -2, id: 3n, speed: 1, mass: 2 }], t.vector(Unit)),
  );
  const others = [{ kind: 255, hp: -300, id: 2n ** 63n, speed: 0.25, mass: 0.1 }];
  expect(binary.decode(binary.encode(others, t.vector(Unit)), Root)).toEqual(others);
  expect(inDoubt).toEqual([]);
});

test("zeros side by side stay in doubt until a second pair of files settles them", () => {
  const Pair = t.struct({ a: t.uint8, b: t.int32, end: t.string });
  const values = [
    { a: 0, b: 0, end: "." },
    { a: 1, b: 1, end: "." },
  ];
  expect(moduleFor(...twins(values[0], Pair)).text).toMatch(
    /a: t.int32, \/\/ or uint8, uint32\n {2}b: t.uint8, \/\/ or int32, int8\n/,
  );
  const { text } = moduleFor(
    values.map((value) => json.encode(value, Pair)),
    { binaries: values.map((value) => binary.encode(value, Pair)) },
  );
  expect(text).toContain("a: t.uint8, // or int8\n  b: t.int32, // or uint32\n");
});

test("a later instance settles a long row of zeros", () => {
  const widths = Array.from(
    { length: 40 },
    (_, at) => ["uint8", "int32", "uint16", "uint64"][(at * at + (at >> 1)) % 4],
  );
  const Row = t.struct(Object.fromEntries(widths.map((width, at) => [`f${at}`, t[width]])));
  const row = (n) =>
    Object.fromEntries(widths.map((width, at) => [`f${at}`, width === "uint64" ? BigInt(n) : n]));
  const { text } = moduleFor(...twins([row(0), row(0), row(1)], t.vector(Row)));
  expect(text.match(/(?<=f\d+: t\.)\w+/g)).toEqual(widths);
});

test("structs that look alike may differ in width", () => {
  const Both = t.struct({
    small: t.struct({ x: t.int8, y: t.int8 }),
    large: t.struct({ x: t.int32, y: t.int32 }),
  });
  const { text } = moduleFor(...twins({ small: { x: -3, y: -2 }, large: { x: -3, y: -4 } }, Both));
  expect(text).toMatch(/Small = t.struct\({\s+x: t.int8,[^]*Large = t.struct\({\s+x: t.int32,/);
});

test("binary tells XML's strings, characters and floats from integers", () => {
  const Mixed = t.struct({ s: t.string, c: t.char, f: t.float32, n: t.int16 });
  const value = { s: "7", c: "7", f: 7, n: -7 };
  const { text } = moduleFor(xml.encode(value, Mixed), {
    binaries: [portableBinary.encode(value, Mixed, { endianness: "big" })],
  });
  expect(text).toContain("s: t.string,\n  c: t.char,\n  f: t.float32,\n  n: t.int16,\n");
});

test("a float that was typed by hand may be rounded", () => {
  expect(moduleFor('{"value0":0.1}', { binaries: [binary.encode(0.1, t.float32)] }).text).toContain(
    "Root = t.float32;",
  );
});

test.each([
  [
    '{"value0":{"a":1,\n"b":2}}',
    [1, 0, 3, 0],
    "no type gives these bytes for the value at line 2, column 5 of sample (offset 2)",
  ],
  ['{"value0":true}', [1, 9, 9], "2 bytes follow the last value of sample (offset 1)"],
  ['{"value0":[{"a":1},{}]}', [0], 'only some instances have "a"'],
])("%s does not go with %j", (sample, bytes, message) => {
  expect(attempt(sample, { binaries: [Uint8Array.from(bytes)] }).failure.message).toContain(
    message,
  );
});
