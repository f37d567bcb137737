import { t } from "cereal-ts";
import { openOutput } from "cereal-ts/node";
import fs from "node:fs";
import { failCalls, intercept } from "./support/faults.js";
import { failureOf, folderForEachTest, read } from "./support/folder.js";
import { savers } from "./support/ways.js";

const { at, list } = folderForEachTest();

const testAsRoot = process.getuid?.() === 0 ? test : test.skip;

function modeOf(name) {
  return fs.statSync(at(name)).mode & 0o7777;
}

function createOld(mode) {
  fs.writeFileSync(at("a.nvp"), "old");
  fs.chmodSync(at("a.nvp"), mode);
}

describe.each(savers)("$name", ({ save }) => {
  const saveTo = (name) => save(at(name), 7, t.int32);
  const expectSavedIn = (name) => expect(read(at(name))).toBe("value0 = 7\n");

  test.each(["600", "640", "666", "755", "4750"])("keeps the mode %s", async (octal) => {
    const mode = parseInt(octal, 8);
    createOld(mode);
    const temporaryModes = [];
    intercept("open", (args, real) => {
      const fd = real(...args);
      if (fs.fstatSync(fd).isFile()) temporaryModes.push(fs.fstatSync(fd).mode & 0o7777);
      return fd;
    });
    await saveTo("a.nvp");
    expect(temporaryModes).toEqual([0o600]);
    expect(modeOf("a.nvp")).toBe(mode);
    expectSavedIn("a.nvp");
  });

  test("gives a new file the mode of any new file", async () => {
    fs.writeFileSync(at("plain"), "");
    await saveTo("a.nvp");
    expect(modeOf("a.nvp")).toBe(modeOf("plain"));
  });

  testAsRoot("keeps the owner and the group", async () => {
    createOld(0o640);
    fs.chownSync(at("a.nvp"), 1234, 5678);
    await saveTo("a.nvp");
    expect(fs.statSync(at("a.nvp"))).toMatchObject({ uid: 1234, gid: 5678, mode: 0o100640 });
  });

  test("does not pass rights on to another owner or group", async () => {
    createOld(0o6774);
    intercept("stat", (args, real) => Object.assign(real(...args), { uid: 1234, gid: 5678 }));
    failCalls("fchown", "EPERM");
    await saveTo("a.nvp");
    expect(modeOf("a.nvp")).toBe(0o744);
  });

  test("saves on a file system without modes", async () => {
    createOld(0o644);
    failCalls("fchmod", "ENOTSUP");
    await saveTo("a.nvp");
    expectSavedIn("a.nvp");
  });

  test("refuses a read-only file", async () => {
    createOld(0o444);
    // The system lets root write to anything.
    if (process.getuid?.() === 0) failCalls("access", "EACCES");
    expect(await failureOf(() => saveTo("a.nvp"))).toMatchObject({ cause: { code: "EACCES" } });
    expect([read(at("a.nvp")), list()]).toEqual(["old", ["a.nvp"]]);
  });

  test("writes through a chain of links, and keeps the mode of the file at its end", async () => {
    createOld(0o640);
    fs.mkdirSync(at("links"));
    fs.symlinkSync("../a.nvp", at("links/relative"));
    fs.symlinkSync(at("links/relative"), at("links/absolute.nvp"));
    await saveTo("links/absolute.nvp");
    expectSavedIn("a.nvp");
    expect(modeOf("a.nvp")).toBe(0o640);
    expect(fs.readlinkSync(at("links/absolute.nvp"))).toBe(at("links/relative"));
    expect(fs.readlinkSync(at("links/relative"))).toBe("../a.nvp");
  });

  test("creates the file that a dangling link names, in the link's format", async () => {
    fs.symlinkSync("middle", at("link.nvp"));
    fs.symlinkSync(at("end.json"), at("middle"));
    await saveTo("link.nvp");
    expectSavedIn("end.json");
    expect(fs.readlinkSync(at("link.nvp"))).toBe("middle");
  });

  test("follows .. after a link as the system does", async () => {
    fs.mkdirSync(at("deep/inner"), { recursive: true });
    fs.symlinkSync("deep/inner", at("shortcut"));
    fs.symlinkSync("shortcut/../a.nvp", at("link.nvp"));
    await saveTo("link.nvp");
    await save(`${at("shortcut")}/../b.nvp`, 7, t.int32);
    expect(list("deep")).toEqual(["a.nvp", "b.nvp", "inner"]);
  });

  test.each([
    ["link.nvp", "ELOOP"],
    ["missing/a.nvp", "ENOENT"],
  ])("leaves a link to %s alone", async (destination, code) => {
    fs.symlinkSync(destination, at("link.nvp"));
    const error = await failureOf(() => saveTo("link.nvp"));
    expect(error).toMatchObject({ code: "io", cause: { code } });
    expect([fs.readlinkSync(at("link.nvp")), list()]).toEqual([destination, ["link.nvp"]]);
  });

  test("leaves other hard links with the old contents", async () => {
    createOld(0o644);
    fs.linkSync(at("a.nvp"), at("backup"));
    await saveTo("a.nvp");
    expect(read(at("backup"))).toBe("old");
  });

  test.each(["n".repeat(251), "é".repeat(125)])("takes the longest names (%#)", async (stem) => {
    await saveTo(`${stem}.nvp`);
    await saveTo(`${stem}.nvp`);
    expectSavedIn(`${stem}.nvp`);
    expect(list()).toHaveLength(1);
  });
});

test("the temporary file lies beside the real file, not beside a link to it", () => {
  fs.mkdirSync(at("real"));
  fs.symlinkSync("real/a.nvp", at("link.nvp"));
  using _ar = openOutput(at("link.nvp"));
  expect(list()).toEqual(["link.nvp", "real"]);
  expect(list("real")).toEqual([expect.stringMatching(`^\\.cereal-ts-${process.pid}-.*\\.tmp$`)]);
});

test("a mode that changes while an archive is open is kept", () => {
  createOld(0o644);
  const ar = openOutput(at("a.nvp"));
  fs.chmodSync(at("a.nvp"), 0o640);
  ar.close();
  expect(modeOf("a.nvp")).toBe(0o640);
});
