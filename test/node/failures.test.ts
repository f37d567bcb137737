import { t } from "cereal-ts";
import { loadFile, openInput, openOutput, saveFile, saveFileSync } from "cereal-ts/node";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { errorOf } from "../support/formats.js";
import { failCalls, intercept, isFolder, systemError } from "./support/faults.js";
import { failureOf, folderForEachTest, openFilesIn, read } from "./support/folder.js";
import { State, stateOf } from "./support/state.js";
import { loaders, savers } from "./support/ways.js";

const { at, list } = folderForEachTest();

function expectOldFileAlone() {
  jest.restoreAllMocks();
  expect(read(at("state.json"))).toBe("old");
  expect(list()).toEqual(["state.json"]);
}

function expectIoError(error, path, code) {
  expect(error).toMatchObject({ code: "io", cause: { code } });
  expect(error.message).toContain(path);
}

beforeEach(() => fs.writeFileSync(at("state.json"), "old"));

describe.each(savers)("$name", ({ save }) => {
  const saveState = (options?) => save(at("state.json"), stateOf(1), State, options);

  test.each([0, 100_000, 300_000])(
    "keeps the old file if the disk has room for %i",
    async (room) => {
      intercept("write", ([fd, bytes, start, length], real) => {
        if (room === 0) throw systemError("ENOSPC");
        const count = real(fd, bytes, start, Math.min(length, room));
        room -= count;
        return count;
      });
      expectIoError(await failureOf(saveState), at("state.json"), "ENOSPC");
      expectOldFileAlone();
    },
  );

  test.each(["stat", "open", "fstat", "fchmod", "fsync", "rename"])(
    "keeps the old file if %s fails",
    async (call) => {
      failCalls(call, "EIO");
      expectIoError(await failureOf(saveState), at("state.json"), "EIO");
      expectOldFileAlone();
    },
  );

  test("keeps the old file if close reports a failed write, and closes only once", async () => {
    let closes = 0;
    intercept("close", (args, real) => {
      closes++;
      real(...args);
      throw systemError("EDQUOT");
    });
    expectIoError(await failureOf(saveState), at("state.json"), "EDQUOT");
    expect(closes).toBe(1);
    expectOldFileAlone();
  });

  test("carries on after short writes", async () => {
    intercept("write", ([fd, bytes, start, length], real) => real(fd, bytes, start, length && 1));
    await save(at("state.json"), "héllo", t.string);
    expect(read(at("state.json"))).toBe('{\n    "value0": "héllo"\n}');
  });

  test("gives up on writes that make no progress", async () => {
    intercept("write", () => 0);
    expectIoError(await failureOf(saveState), at("state.json"), "EIO");
    expectOldFileAlone();
  });

  test("writes, syncs the file, renames, then syncs the folder", async () => {
    const calls = [];
    for (const name of ["write", "fsync", "rename"]) {
      intercept(name, (args, real) => {
        calls.push(name === "fsync" && isFolder(args[0]) ? "fsync folder" : name);
        return real(...args);
      });
    }
    await save(at("state.json"), 1, t.int32);
    expect(calls).toEqual(["write", "fsync", "rename", "fsync folder"]);
  });

  test("succeeds where folders cannot be synced", async () => {
    failCalls("fsync", "EINVAL", isFolder);
    await saveState();
    expect(JSON.parse(read(at("state.json"))).value0.generation).toBe(1);
  });

  test.each(["EINVAL", "ENOTSUP", "ENOSYS", "EISDIR"])(
    "succeeds where syncing, changing modes and finding real paths give %s",
    async (code) => {
      failCalls("fsync", code);
      failCalls("fchmod", code);
      jest.spyOn(fs.realpathSync, "native").mockImplementation(() => {
        throw systemError(code);
      });
      fs.symlinkSync("new.nvp", at("link.nvp"));
      await save(at("link.nvp"), 7, t.int32);
      await save(at("state.json"), 8, t.int32);
      expect(read(at("new.nvp"))).toBe("value0 = 7\n");
      expect(await loadFile(at("state.json"), t.int32)).toBe(8);
    },
  );

  test.each(["EPERM", "EBUSY", "EACCES"])("tries a rename again after %s", async (code) => {
    let tries = 0;
    failCalls("rename", code, () => ++tries < 3);
    await save(at("state.json"), 7, t.int32, { indent: 0 });
    expect([tries, read(at("state.json")), list()]).toEqual([3, '{"value0":7}', ["state.json"]]);
  });

  test("gives up on a file that stays in use", async () => {
    failCalls("rename", "EBUSY");
    expectIoError(await failureOf(saveState), at("state.json"), "EBUSY");
    expectOldFileAlone();
  });

  test("says that the file was replaced if only the folder's sync fails", async () => {
    failCalls("fsync", "EIO", isFolder);
    expectIoError(await failureOf(saveState), `${at("state.json")} was replaced`, "EIO");
    expect(JSON.parse(read(at("state.json"))).value0.generation).toBe(1);
    expect(list()).toEqual(["state.json"]);
  });

  test.each([
    ["missing/state.json", "ENOENT"],
    ["state.json/state.json", "ENOTDIR"],
    ["missing.json/", "ENOENT"],
    [`${"n".repeat(300)}.json`, "ENAMETOOLONG"],
    ["nul\0.json", "ERR_INVALID_ARG_VALUE"],
  ])("reports a path that cannot be made (%#)", async (name, code) => {
    const error = await failureOf(() => save(at(name), 1, t.int32, { format: "json" }));
    expectIoError(error, at(name), code);
    expectOldFileAlone();
  });

  test("keeps the old file if a hook throws after some chunks", async () => {
    const cause = systemError("EHOOK");
    class Faulty {
      serialize(ar) {
        ar.value("state", stateOf(1), State);
        throw cause;
      }
    }
    const error = await failureOf(() => save(at("state.json"), new Faulty(), Faulty));
    expect(error.code).toBe("hook");
    expect(error.cause).toBe(cause);
    expectOldFileAlone();
  });

  test("keeps the old file if onProgress throws, even at the last chunk", async () => {
    const cause = new Error("cancelled");
    const onProgress = () => {
      throw cause;
    };
    const error = await failureOf(() => save(at("state.json"), 1, t.int32, { onProgress }));
    expect(error.cause).toBe(cause);
    expectOldFileAlone();
  });

  test("keeps the old file if the call stack runs out", async () => {
    class Endless {
      serialize(ar) {
        ar.value("padding", "x".repeat(40_000), t.string);
        ar.value("next", new Endless(), Endless);
      }
    }
    const options = { format: "binary", maxDepth: 1e9 };
    const error = await failureOf(() => save(at("state.json"), new Endless(), Endless, options));
    expect(error.code).toBe("limit");
    expectOldFileAlone();
  });

  test.each([{ indent: -1 }, { format: "xml", rootName: "<" }, { format: "yaml" }])(
    "leaves nothing behind for the options %j",
    async (options) => {
      expect((await failureOf(() => saveState(options))).code).not.toBe("io");
      expectOldFileAlone();
    },
  );

  test("refuses to replace a folder or a pipe", async () => {
    fs.mkdirSync(at("folder.bin"));
    execFileSync("mkfifo", [at("pipe.bin")]);
    fs.symlinkSync("pipe.bin", at("link.bin"));
    const saveTo = (name) => failureOf(() => save(at(name), 1, t.int32));
    expectIoError(await saveTo("folder.bin"), "folder.bin: EISDIR: it is a folder", "EISDIR");
    expectIoError(await saveTo("pipe.bin"), "not a regular file", "EINVAL");
    expectIoError(await saveTo("link.bin"), "not a regular file", "EINVAL");
    expect(fs.statSync(at("link.bin")).isFIFO()).toBe(true);
    expect(list()).toEqual(["folder.bin", "link.bin", "pipe.bin", "state.json"]);
  });
});

test("a save that waits to rename again gives way to a synchronous one", async () => {
  let tries = 0;
  failCalls("rename", "EPERM", () => {
    if (++tries > 1) return false;
    queueMicrotask(() => saveFileSync(at("state.json"), 2, t.int32, { indent: 0 }));
    return true;
  });
  await saveFile(at("state.json"), 1, t.int32);
  expect([read(at("state.json")), list()]).toEqual(['{"value0":2}', ["state.json"]]);
});

describe("a using block on openOutput", () => {
  const saveThen = (action) => () => {
    using ar = openOutput(at("state.json"), { indent: 0 });
    action(ar.save("first", 1, t.int32));
  };

  test("still publishes when the user's own code throws between saves", () => {
    const interrupted = saveThen(() => {
      throw new Error("mine");
    });
    expect(interrupted).toThrow("mine");
    expect(read(at("state.json"))).toBe('{"first":1}');
  });

  test("publishes nothing after abort()", () => {
    saveThen((ar) => ar.abort())();
    expectOldFileAlone();
  });

  test("publishes nothing after a failed save, even if its error was caught", () => {
    saveThen((ar) => {
      expect(errorOf(() => ar.save("second", 300, t.uint8)).code).toBe("out_of_range");
      expect(list()).toEqual(["state.json"]);
    })();
    expectOldFileAlone();
  });

  test("publishes nothing with deferred work waiting", () => {
    expect(errorOf(saveThen((ar) => ar.defer(() => {}))).code).toBe("misuse");
    expectOldFileAlone();
  });

  test("reports a temporary file that somebody removed", () => {
    const error = errorOf(saveThen(() => fs.rmSync(at(list()[0]))));
    expectIoError(error, at("state.json"), "ENOENT");
    expectOldFileAlone();
  });
});

describe.each(loaders)("$name", ({ load }) => {
  const loadFrom = (name, options?) => failureOf(() => load(at(name), t.int32, options));

  test("reports a missing file, a folder and a pipe", async () => {
    fs.mkdirSync(at("folder.bin"));
    execFileSync("mkfifo", [at("pipe.bin")]);
    expectIoError(await loadFrom("missing.bin"), at("missing.bin"), "ENOENT");
    expectIoError(await loadFrom("missing/a.bin"), at("missing/a.bin"), "ENOENT");
    expectIoError(await loadFrom("folder.bin"), at("folder.bin"), "EISDIR");
    expectIoError(await loadFrom("pipe.bin"), at("pipe.bin"), "EINVAL");
  });

  test.each(["binary", "portableBinary", "json"])("reports a failed read of %s", async (format) => {
    fs.writeFileSync(at("state.json"), "1234");
    failCalls("read", "EIO");
    expectIoError(await loadFrom("state.json", { format }), at("state.json"), "EIO");
  });

  test("carries on after short reads", async () => {
    fs.writeFileSync(at("a.bin"), Uint8Array.of(1, 2, 0, 0));
    intercept("read", ([fd, bytes, start, , position], real) =>
      real(fd, bytes, start, 1, position),
    );
    expect(await load(at("a.bin"), t.int32)).toBe(0x201);
  });

  test("reports a file that shrinks while it is read", async () => {
    fs.writeFileSync(at("a.bin"), Uint8Array.of(1, 2, 0, 0));
    intercept("read", (args, real) => {
      fs.truncateSync(at("a.bin"), 2);
      return real(...args);
    });
    expect((await loadFrom("a.bin")).code).toBe("truncated");
  });

  test.each([
    [{}, "malformed"],
    [{ unknownFields: "maybe" }, "misuse"],
    [{ maxTextSize: 2 }, "limit"],
    [{ format: "binary", offset: -1 }, "misuse"],
    [{ format: "binary" }, "truncated"],
    [{ format: "portableBinary" }, "out_of_range"],
  ])("closes the file when loading fails with the options %j", async (options, code) => {
    expect((await loadFrom("state.json", options)).code).toBe(code);
    expect(openFilesIn(at())).toEqual([]);
  });
});

(process.platform === "linux" ? test : test.skip)(
  "openInput holds binary open until closed",
  () => {
    const ar = openInput(at("state.json"), { format: "binary" });
    expect(openFilesIn(at())).toEqual([at("state.json")]);
    ar.close();
    expect(openFilesIn(at())).toEqual([]);
  },
);

test("the asynchronous functions reject, and never throw", async () => {
  const calls = [
    saveFile(undefined, 1, t.int32),
    saveFile(at("a.txt"), 1, t.int32),
    saveFile(at("a.bin"), "one", t.int32),
    saveFile(at("missing/a.bin"), 1, t.int32),
    loadFile(undefined, t.int32),
    loadFile(at("a.txt"), t.int32),
    loadFile(at("missing/a.bin"), t.int32),
  ];
  const codes = (await Promise.allSettled(calls)).map(({ reason }) => reason.code);
  expect(codes).toEqual(["misuse", "misuse", "wrong_type", "io", "misuse", "misuse", "io"]);
});
