import { t } from "cereal-ts";
import { assertStillLoads } from "cereal-ts/testing";
import { AssertionError } from "node:assert";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { bundleScript, scratchFolder } from "../support/script";

const scratch = scratchFolder();
const { CI } = process.env;
let folder;
beforeEach(() => {
  folder = join(fs.mkdtempSync(join(scratch, "case-")), "saves");
  delete process.env.CI;
});
afterAll(() => Object.assign(process.env, CI === undefined ? {} : { CI }));

const files = () => fs.readdirSync(folder).sort();
const Player = t.struct({ hp: t.int32, mana: t.int32 }, { version: 1 });
const player = { hp: 10, mana: 2 };

test("the first run keeps a snapshot, and only a change adds another", () => {
  assertStillLoads(folder, player, Player);
  assertStillLoads(folder, { mana: 2, hp: 10 }, Player);
  const [attributes, bin, text, ...rest] = files();
  expect([attributes, rest]).toEqual([".gitattributes", []]);
  expect(fs.readFileSync(join(folder, bin), "hex")).toBe("010000000a00000002000000");
  expect(JSON.parse(fs.readFileSync(join(folder, text), "utf8")).value0).toMatchObject(player);

  assertStillLoads(folder, { hp: 11, mana: 2 }, Player);
  assertStillLoads(folder, player, Player);
  expect(files().map((file) => file.slice(0, 3))).toEqual([".gi", "001", "001", "002", "002"]);
});

test.each([
  ["swapped", { mana: t.int32, hp: t.int32 }, /001-\w+\.bin loads .*: mana: expected 2, found 10/],
  ["retyped", { hp: t.float32, mana: t.int32 }, /hp: expected 10, found 1\.4\d+e-44; undo/],
  ["widened", { hp: t.float64, mana: t.int32 }, /\.bin does not load: mana: /],
  ["narrowed", { hp: t.int32, mana: t.int16 }, /\.bin does not load: /],
])("%s fields fail, and add no snapshot", (_, fields, message) => {
  assertStillLoads(folder, player, Player);
  const changed = () => assertStillLoads(folder, player, t.struct(fields, { version: 1 }));
  expect(changed).toThrow(AssertionError);
  expect(changed).toThrow(message);
  expect(files()).toHaveLength(3);
});

test("a reordered union fails", () => {
  const [on, off] = [t.struct({ at: t.int32 }), t.struct({ at: t.int32 })];
  assertStillLoads(folder, { is: "on", at: 1 }, t.union("is", { on, off }));
  expect(() => assertStillLoads(folder, { is: "on", at: 1 }, t.union("is", { off, on }))).toThrow(
    'is: expected "on", found "off"',
  );
});

test("swapped private fields fail", () => {
  const release = (names) =>
    class {
      #values = { a: 1, b: 2 };
      serialize(ar) {
        for (const name of names) this.#values[name] = ar.value(name, this.#values[name], t.int32);
      }
    };
  const [Old, New] = [release("ab"), release("ba")];
  assertStillLoads(folder, new Old(), Old);
  expect(() => assertStillLoads(folder, new New(), New)).toThrow('expected "b": 2, found "b": 1');
});

test("a change with a version passes, and what a migration makes up can be ignored", () => {
  assertStillLoads(folder, player, Player);
  let id = 0;
  const old = t.migration({ hp: t.int32, mana: t.int32 }, (old) => ({ ...old, id: id++ }));
  const fields = { id: t.int32, mana: t.int32, hp: t.float64 };
  const Next = t.struct(fields, { version: 2, migrations: { 1: old } });
  expect(() => assertStillLoads(folder, { ...player, id: 9 }, Next)).toThrow("id: expected 0");
  assertStillLoads(folder, { ...player, id: 9 }, Next, { ignore: ["id"] });
  expect(files()).toHaveLength(5);
});

test("where CI is set, a missing snapshot fails and nothing is written", () => {
  process.env.CI = "true";
  expect(() => assertStillLoads(folder, player, Player)).toThrow("CI is set");
  expect(fs.existsSync(folder)).toBe(false);
  process.env.CI = "false";
  assertStillLoads(folder, player, Player);
  process.env.CI = "1";
  assertStillLoads(folder, player, Player);
});

test("half a snapshot fails", () => {
  assertStillLoads(folder, player, Player);
  fs.rmSync(join(folder, files()[1]));
  expect(() => assertStillLoads(folder, player, Player)).toThrow(".bin is missing");
});

test("a NaN with other bits, or a reformatted file, adds no snapshot", () => {
  const nan = (high) => new Float64Array(Uint32Array.of(0, high).buffer);
  assertStillLoads(folder, nan(0x7ff80000), t.typedArray(Float64Array));
  const text = join(folder, files()[2]);
  fs.writeFileSync(text, fs.readFileSync(text, "utf8").replaceAll("\n", "\r\n\t"));
  assertStillLoads(folder, nan(0xfff80000), t.typedArray(Float64Array));
  expect(files()).toHaveLength(3);
});

test("snapshots survive a checkout that converts line ends", () => {
  // In binary this is "a\nbc", which git takes for text.
  const value = 0x63620a61;
  assertStillLoads(folder, value, t.int32);
  const git = (...args) =>
    execFileSync("git", ["-c", "core.autocrlf=true", ...args], {
      cwd: join(folder, ".."),
      env: { PATH: process.env.PATH },
      stdio: "pipe",
    });
  git("init");
  git("add", ".");
  fs.rmSync(folder, { recursive: true });
  git("checkout-index", "--all");
  process.env.CI = "true";
  assertStillLoads(folder, value, t.int32);
  expect(fs.readFileSync(join(folder, files()[1]), "latin1")).toBe("a\nbc");
});

test("both assertions pass and fail under node:test", () => {
  const script = bundleScript(join(__dirname, "node-test.ts"), scratch);
  const { stdout } = spawnSync(process.execPath, ["--test-reporter=tap", script, folder], {
    env: {},
    encoding: "utf8",
  });
  expect(stdout.match(/^(not )?ok .*/gm)).toEqual([
    "ok 1 - whole",
    "not ok 2 - forgotten",
    "not ok 3 - swapped",
  ]);
  expect(stdout).toContain("mana: expected 2, found undefined");
  expect(stdout).toContain("mana: expected 2, found 10");
});
