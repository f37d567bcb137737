import { binary, json, portableBinary, t, xml } from "cereal-ts";
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { scratchFolder } from "../support/script";
import { A, unnamed } from "./samples";
import { command } from "./support";

const folder = scratchFolder();
const path = (name) => join(folder, name);
const file = (name, content) => (writeFileSync(path(name), content), path(name));
const fixture = (name) => `test/interop/fixtures/${name}`;

const Party = t.struct({
  title: t.string,
  heroes: t.vector(t.struct({ name: t.string, hp: t.uint8 })),
  gold: t.map(t.string, t.int32),
});
const party = {
  title: "é",
  heroes: [
    { name: "ann", hp: 1 },
    { name: "bob", hp: 2 },
  ],
  gold: new Map([["ann", -5]]),
};
const partyJson = file("party.json", json.encode(party, Party));
const partyBin = file("party.bin", binary.encode(party, Party));
const types = ["--types", path("party.mjs")];

beforeAll(async () => {
  const result = await command(["types", partyJson, "--binary", partyBin, "-o", path("party.mjs")]);
  expect(result).toMatchObject({
    code: 0,
    stdout: "",
    stderr: expect.stringContaining("Hero.hp: uint8 or int8"),
  });
});

describe("the command line", () => {
  test("has help with examples, and a version", async () => {
    expect((await command(["--help"])).stdout).toMatch(
      /show .*\n.*types .*\n.*convert [^]*Examples:\n {2}cereal-ts show/,
    );
    expect((await command(["types", "-h"])).stdout).toMatch(
      /--binary <file>[^]*cereal-ts types scene.json/,
    );
    expect(await command(["--version"])).toMatchObject({ code: 0, stdout: "1.2.3\n" });
    expect(await command([])).toMatchObject({
      code: 2,
      stdout: "",
      stderr: expect.stringContaining("Usage"),
    });
  });

  test.each([
    [["list"], 'expected show, types or convert, found "list"; see cereal-ts --help'],
    [["show", "a", "--wide"], "unknown option '--wide'; see cereal-ts show --help"],
    [["show"], "expected one file, found 0"],
    [["show", "a", "--items", "few"], 'expected a whole number after --items, found "few"'],
    [["show", "a", "--from", "yaml"], 'after --from, found "yaml"'],
    [["types", "a.json", "-o", "a.json"], "expected a module to write"],
    [["types", "-", "--binary", "-"], "standard input can be read only once"],
    [["convert", "a.json", "b.dat"], "cannot tell the format of b.dat by its extension; give --to"],
    [["convert", "a.json", "b.xml", "--plain"], "--plain writes JSON, not xml"],
    [["convert", partyJson, "b.bin"], "binary needs --types"],
  ])("%j is a mistake", async (args, message) => {
    const { code, stdout, stderr } = await command(args);
    expect([code, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(/^cereal-ts: .*\n$/);
    expect(stderr).toContain(message);
  });

  test.each([
    [["show", "absent.json"], "", /^cereal-ts: absent.json: no such file or directory\n$/],
    [["show", "-"], '{"a":\n[1,}', /^cereal-ts: standard input: .*\(line 2, column 4\)\n$/],
    [["show", partyBin], "", /party.bin: binary has no names or types of its own; give --types/],
    [["types", partyBin], "", /party.bin: expected JSON or XML/],
  ])("%j fails in one line", async (args, input, message) => {
    expect(await command(args, { input })).toMatchObject({
      code: 1,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });

  test("has colour and progress only on a terminal", async () => {
    expect((await command(["show", partyJson])).stdout).not.toContain("\x1b");
    expect((await command(["show", partyJson], { isTTY: true })).stdout).toContain(
      '\x1b[32m"ann"\x1b[39m',
    );
    expect(
      (await command(["show", partyJson], { isTTY: true, env: { NO_COLOR: "1" } })).stdout,
    ).not.toContain("\x1b");
    expect((await command(["types", partyJson])).stderr).toBe("");
    const { stderr } = await command(["types", partyJson], { isTTY: true });
    expect(stderr.endsWith("Checking the module\r\x1b[K")).toBe(true);
  });

  test("escapes names and strings on the terminal", async () => {
    const input = '{"\\u001b[2J":"\\u009b\\u202e","a":{"ptr_wrapper":{"id":0}}}';
    expect((await command(["show", "-"], { input })).stdout).toBe(
      '{ "\\u001b[2J": "\\u009b\\u202e", a: null }\n',
    );
    const { stderr } = await command(["types", "-"], {
      input: '{"value0":{"\\u009b\\n":{"ptr_wrapper":{"id":1}}}}',
    });
    expect(stderr).toMatch(/^[ -~]*\\u009b\\n[ -~]*\n$/);
  });
});

describe("types", () => {
  test("reads a sample of any name, gzipped or not", async () => {
    const sample = file("slot.sav", gzipSync(xml.encode(party, Party)));
    expect((await command(["types", sample])).stdout).toContain("export type Hero");
    expect((await command(["types", sample, "--js"])).stdout).not.toContain("export type");
  });

  test("keeps the string encoding in the module's options", async () => {
    const { stdout } = await command([
      "types",
      fixture("latin1.json"),
      "--string-encoding",
      "latin1",
    ]);
    expect(stdout).toContain('{ inline: true, stringEncoding: "latin1" }');
  });

  test("takes size tags of four bytes", async () => {
    const args = [
      "types",
      "-",
      "--binary",
      file("short.bin", Uint8Array.of(1, 0, 0, 0, 1, 0, 0, 0, 97)),
      "--size-tag-bytes",
      "4",
    ];
    expect((await command(args, { input: '{"value0":["a"]}' })).stdout).toContain(
      "options = { sizeTagBytes: 4 }",
    );
  });

  test("writes nothing that fails its check, unless forced", async () => {
    const args = ["types", "-", "-o", path("failed.ts")];
    const input = '{"value0":[0.5,9007199254740993]}';
    expect(await command(args, { input })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("(line 1, column 16)"),
    });
    expect(existsSync(path("failed.ts"))).toBe(false);
    expect((await command([...args, "--force"], { input })).code).toBe(1);
    expect(existsSync(path("failed.ts"))).toBe(true);
  });

  test("replaces a file that it did not write only if forced", async () => {
    const args = ["types", partyJson, "-o", file("mine.ts", "export const mine = 1;\n")];
    expect(await command(args)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("--force replaces it"),
    });
    expect(readFileSync(path("mine.ts"), "utf8")).toBe("export const mine = 1;\n");
    expect((await command([...args, "--force"])).code).toBe(0);
    expect(readFileSync(path("mine.ts"), "utf8")).toContain("export const Hero");
    expect((await command(args)).code).toBe(0);
  });

  test.each([
    [
      "a module of 0.2.0",
      '// Made by "cereal-ts types" from old.json.\n\nimport { t } from "cereal-ts";\n',
    ],
    ["an empty file", ""],
  ])("replaces %s", async (_, content) => {
    expect((await command(["types", partyJson, "-o", file("old.ts", content)])).code).toBe(0);
    expect(readFileSync(path("old.ts"), "utf8")).toContain("export const Hero");
  });

  test("lists a number that it only guesses to be a count", async () => {
    const input = unnamed(5, 3, A, 4, A, 6, A, 8, A, 9, { other: true });
    expect((await command(["types", "-"], { input })).stderr).toMatch(
      /taken for counts.*\n {2}Root.value1: 3 \(line 1, column 32\)\n$/,
    );
  });

  test("says which widths stay in doubt", async () => {
    const { code, stderr } = await command(
      ["types", "-", "--binary", file("zeros", new Uint8Array(3))],
      { input: '{"a":0,"b":0}' },
    );
    expect(code).toBe(0);
    expect(stderr).toContain("  Root.a: uint8 or uint16, int8\n  Root.b: uint16 or uint8, int16\n");
  });

  test("lists all that the binary sample leaves open, and no more", async () => {
    const { stderr } = await command([
      "types",
      file("first.json", '{"value0":{"level":0,"seed":7,"ids":[],"tags":[]}}'),
      file("second.json", '{"value0":{"level":-1,"seed":8,"ids":[3],"tags":[]}}'),
      "--binary",
      file("first.bin", Buffer.from(`0000000007000000${"00".repeat(16)}`, "hex")),
    ]);
    expect(stderr.split("\n")).toEqual([
      expect.stringContaining("widths stay in doubt"),
      "  Root.ids: int32 (width guessed)",
      expect.stringContaining("signs are guesses"),
      "  Root.seed: int32 or uint32",
      expect.stringContaining("No sample has a value"),
      "  Root.tags",
      "",
    ]);
  });
});

test("an error that names an option names its flag too", async () => {
  const { stderr } = await command(["show", "-"], { input: Buffer.from('{"a":"\xe9"}', "latin1") });
  expect(stderr).toMatch(/not UTF-8.*; the flag is --string-encoding\n$/);
});

test("a value that failed before its first byte is not shown as empty", async () => {
  const module = file(
    "cut.mjs",
    "export const Root = t.struct({ n: t.uint8, at: t.struct({ x: t.int32 }) });\nexport const options = {};",
  );
  const { code, stdout } = await command(["show", file("cut.bin", Buffer.of(7)), "-t", module]);
  expect([code, stdout]).toEqual([1, "{ n: 7 }\n"]);
});

describe("show", () => {
  test("has class names and references in place of ids", async () => {
    const { stdout } = await command(["show", fixture("polymorphic.xml")]);
    expect(stdout).toContain(`shapes: [5]
  0: geo::Circle v2 #1
    value0: v1 { id: 1 }
    radius: 0.5
  1: ring v0 #2
    value0:
      value0: { id: 2 }
      radius: 1.5
    around: → ring v0 #2
  2: null
  3: → geo::Circle v2 #1
  4: geo::Label v0 { text: "a" }
`);
  });

  test("cuts long lists, and shows an object where it is first seen", async () => {
    const Item = t.shared(t.struct({ n: t.int32 }));
    const items = Array.from({ length: 50 }, (_, n) => ({ n }));
    const input = json.encode(
      { items, last: items[49], all: items.map(({ n }) => n) },
      t.struct({ items: t.vector(Item), last: Item, all: t.vector(t.int32) }),
    );
    expect((await command(["show", "-", "--items", "1"], { input })).stdout).toBe(
      "items: [50]\n  0: { n: 0 }\n  … 49 more\nlast: { n: 49 }\nall: [0, … 49 more]\n",
    );
    expect((await command(["show", "-", "--all"], { input })).stdout).toContain(
      "  49: #1 { n: 49 }\nlast: → #1\n",
    );
  });

  test("takes binary with --types", async () => {
    expect((await command(["show", partyBin, ...types])).stdout).toBe(`title: "é"
heroes: [2]
  0: { name: "ann", hp: 1 }
  1: { name: "bob", hp: 2 }
gold: Map { "ann": -5 }
`);
  });

  test("tells portable binary by its contents", async () => {
    const input = portableBinary.encode(party, Party);
    expect((await command(["show", "-", ...types], { input })).stdout).toContain('name: "bob"');
    expect((await command(["show", "-", ...types, "--from", "binary"], { input })).code).toBe(1);
    expect(
      (await command(["show", "-", ...types], { input: input.subarray(0, 42) })).stderr,
    ).toContain("heroes[1].hp");
  });

  test("shows what loaded before a failure", async () => {
    const input = readFileSync(partyBin).subarray(0, 41);
    expect(await command(["show", "-", ...types], { input })).toMatchObject({
      code: 1,
      stdout: 'title: "é"\nheroes: [2]\n  0: { name: "ann", hp: 1 }\n  1: { name: "bob" }\n',
      stderr: expect.stringMatching(
        /^cereal-ts: standard input: heroes\[1\].hp: .*\(offset 41\)\n$/,
      ),
    });
  });
});

describe("convert", () => {
  const ENDINGS = ["json", "xml", "bin", "le.pbin"];

  test.each(ENDINGS.flatMap((from) => ENDINGS.map((to) => [from, to])))(
    "%s to %s gives the bytes of C++",
    async (from, to) => {
      const module = path("polymorphic.mjs");
      if (!existsSync(module))
        await command([
          "types",
          fixture("polymorphic.json"),
          "--binary",
          fixture("polymorphic.bin"),
          "-o",
          module,
        ]);
      const output = path(`converted.${to}`);
      expect(
        (await command(["convert", fixture(`polymorphic.${from}`), output, "-t", module])).stderr,
      ).toBe("");
      expect(readFileSync(output)).toEqual(readFileSync(fixture(`polymorphic.${to}`)));
    },
  );

  test("goes to plain JSON and back", async () => {
    const { stdout } = await command(["convert", partyBin, "-", "--plain", ...types]);
    expect(JSON.parse(stdout)).toEqual({ ...party, gold: [["ann", -5]] });
    const { bytes } = await command(
      ["convert", "-", "-", "--from", "plain", "--to", "binary", ...types],
      { input: stdout },
    );
    expect(bytes).toEqual(readFileSync(partyBin));
  });

  test("needs no types between text formats, and writes plain JSON as UTF-8", async () => {
    expect((await command(["convert", partyJson, "-", "--to", "xml"])).stdout).toBe(
      xml.encode(party, Party),
    );
    const { stdout } = await command([
      "convert",
      fixture("latin1.xml"),
      "-",
      "--plain",
      "--string-encoding",
      "latin1",
    ]);
    expect(JSON.parse(stdout)).toEqual({ text: "café" });
  });

  test("makes one array of a key that repeats, for plain JSON", async () => {
    const input = "<cereal><m><n>2</n><elem>0.5</elem><elem>-0</elem><e/></m></cereal>";
    expect((await command(["convert", "-", "-", "--plain"], { input })).stdout).toBe(
      '{\n  "n": 2,\n  "elem": [\n    0.5,\n    -0\n  ],\n  "e": {}\n}\n',
    );
  });

  test("takes a graph that was saved with deepGraphs", async () => {
    const Link = t.struct({ n: t.int32, next: t.shared(t.lazy(() => Link)) });
    let head = null;
    for (let n = 0; n < 700; n++) head = { n, next: head };
    const input = json.encode(head, Link, { deepGraphs: true, indent: 0 });
    const bytes = binary.encode(head, Link, { deepGraphs: true });
    const args = ["types", "-", "--binary", file("deep.bin", bytes), "-o", path("deep.mjs")];
    expect((await command(args, { input })).code).toBe(0);
    expect([
      ...(await command(["convert", "-", "-", "--to", "binary", "-t", path("deep.mjs")], { input }))
        .bytes,
    ]).toEqual([...bytes]);
  });

  test("compresses and expands", async () => {
    await command(["convert", partyBin, path("party.pbin.gz"), "--big-endian", ...types]);
    expect([...gunzipSync(readFileSync(path("party.pbin.gz")))]).toEqual([
      ...portableBinary.encode(party, Party, { endianness: "big" }),
    ]);
    expect((await command(["convert", path("party.pbin.gz"), "-", ...types])).stdout).toBe(
      `${readFileSync(partyJson)}\n`,
    );
  });

  test("drops no key in silence, and leaves the old output as it was", async () => {
    const input = readFileSync(partyJson, "utf8").replace('"title"', '"extra": 1, "title"');
    const args = ["convert", "-", file("kept.xml", "old"), ...types];
    const before = readdirSync(folder);
    expect(await command(args, { input })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('"extra" is unknown'),
    });
    expect(
      (await command(args, { input: readFileSync(partyJson, "utf8").replace("bob", "\\u0000") }))
        .code,
    ).toBe(1);
    expect([readFileSync(path("kept.xml"), "utf8"), readdirSync(folder)]).toEqual(["old", before]);
    expect((await command([...args, "--ignore-unknown"], { input })).code).toBe(0);
  });

  test("keeps binary off a terminal", async () => {
    expect(
      await command(["convert", partyJson, "-", "--to", "binary", ...types], { isTTY: true }),
    ).toMatchObject({ code: 2, stdout: "" });
  });
});
