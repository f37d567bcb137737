import { t } from "cereal-ts";
import { loadFileSync } from "cereal-ts/node";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { bundleScript, scratchFolder } from "../support/script.js";
import { failureOf, folderForEachTest, read } from "./support/folder.js";
import { State, stateOf } from "./support/state.js";
import { loaders, savers } from "./support/ways.js";

const { at, list } = folderForEachTest();
const saver = bundleScript(join(__dirname, "support/saver.ts"), scratchFolder());

const describeOnLinux = process.platform === "linux" ? describe : describe.skip;
const PERMISSION = process.allowedNodeEnvironmentFlags.has("--permission")
  ? "--permission"
  : "--experimental-permission";

describe.each(savers)("under Node's permission model, $name", ({ name }) => {
  function saveWith(...grants) {
    const flags = [PERMISSION, `--allow-fs-read=${saver}`, `--allow-fs-read=${at()}`, ...grants];
    const args = [...flags, saver, name, at("a.bin"), "1", "2"];
    return spawnSync(process.execPath, args, { encoding: "utf8" }).stdout.trim().split("\n").at(-1);
  }

  test("creates a file and replaces it", () => {
    expect(saveWith(`--allow-fs-write=${at()}`)).toBe("end 2");
    expect(loadFileSync(at("a.bin"), State)).toEqual(stateOf(2));
    expect(list()).toEqual(["a.bin"]);
  });

  test("keeps the mode and the owner", () => {
    fs.writeFileSync(at("a.bin"), "old");
    fs.chmodSync(at("a.bin"), 0o664);
    if (process.getuid?.() === 0) fs.chownSync(at("a.bin"), 1234, 5678);
    const { mode, uid, gid } = fs.statSync(at("a.bin"));
    expect(saveWith(`--allow-fs-write=${at()}`)).toBe("end 2");
    expect(fs.statSync(at("a.bin"))).toMatchObject({ mode, uid, gid });
  });

  test("reports that it may not write", () => {
    expect([saveWith(), list()]).toEqual(["failed io ERR_ACCESS_DENIED", []]);
  });
});

describeOnLinux("a path that stands for a descriptor", () => {
  const options = { format: "nameValue" };
  let fd;
  beforeEach(() => {
    fs.writeFileSync(at("log"), "value0 = 1");
    fd = fs.openSync(at("log"), "a+");
  });
  afterEach(() => fs.closeSync(fd));

  describe.each(savers)("$name", ({ name, save }) => {
    test("refuses it in any spelling", async () => {
      fs.symlinkSync(`/dev/fd/${fd}`, at("link"));
      const folders = ["/dev", "/proc/self", "/proc/thread-self", `/proc/${process.pid}`];
      for (const path of [at("link"), ...folders.map((folder) => `${folder}/fd/${fd}`)]) {
        const error = await failureOf(() => save(path, 7, t.int32, options));
        expect([error.code, error.message]).toEqual(["io", expect.stringMatching("descriptor")]);
      }
      expect([read(at("log")), list()]).toEqual(["value0 = 1", ["link", "log"]]);
    });

    test("makes no file for one that was deleted", async () => {
      fs.rmSync(at("log"));
      await failureOf(() => save(`/dev/fd/${fd}`, 7, t.int32, options));
      expect(list()).toEqual([]);
    });

    test("leaves the log that standard output is appended to", () => {
      fs.symlinkSync("/dev/stdout", at("out.bin"));
      const args = [saver, name, at("out.bin"), "1", "1"];
      spawnSync(process.execPath, args, { stdio: ["ignore", fd, "ignore"] });
      expect(read(at("log"))).toBe("value0 = 1begin 1\nfailed io EINVAL\n");
    });
  });

  test.each(loaders)("$name loads it, even if the file was deleted", async ({ load }) => {
    expect(await load(`/dev/fd/${fd}`, t.int32, options)).toBe(1);
    fs.rmSync(at("log"));
    expect(await load(`/dev/fd/${fd}`, t.int32, options)).toBe(1);
  });
});
