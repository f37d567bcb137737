import { t } from "cereal-ts";
import { fileStorage } from "cereal-ts/node";
import { openStore } from "cereal-ts/store";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { failCalls } from "../node/support/faults.js";
import { failureOf, folderForEachTest, read } from "../node/support/folder.js";

const { at, list } = folderForEachTest();
const LOCK = ".s.json.lock";
const deadPid = spawnSync(process.execPath, ["-e", ""], { env: {} }).pid;

// The disk is real, and so are its callbacks. Only the clocks are not.
beforeEach(() => {
  jest.useFakeTimers({ doNotFake: ["nextTick", "setImmediate", "hrtime"] });
  jest.spyOn(process, "uptime").mockImplementation(() => performance.now() / 1000);
});
afterEach(() => jest.useRealTimers());

const pass = (seconds) => jest.advanceTimersByTimeAsync(seconds * 1000);
const lock = (work, folder = at()) => fileStorage(folder).lockItem("s.json", async () => work());

/** The text of a lock of this process, with another pid. */
async function textWith(pid) {
  return (await lock(() => read(at(LOCK)))).replace(/^\d+/, pid);
}

function refresh(name = LOCK) {
  fs.utimesSync(at(name), new Date(), new Date());
}

function plant(text, name = LOCK) {
  fs.writeFileSync(at(name), text);
  refresh(name);
}

/** Asks for the lock. The result is called once that is given. */
function waiter(folder = at()) {
  const work = jest.fn();
  void lock(work, folder);
  return work;
}

test("lockItem gives what its work returns or throws, and leaves no file", async () => {
  expect(await lock(list)).toEqual([LOCK]);
  await expect(lock(() => Promise.reject(new RangeError("mine")))).rejects.toThrow(RangeError);
  expect([list(), jest.getTimerCount()]).toEqual([[], 0]);
});

test("lockItem and watchItem refuse what is no function", async () => {
  const { lockItem, watchItem } = fileStorage(at());
  expect((await failureOf(() => lockItem("s.json", undefined))).code).toBe("misuse");
  expect((await failureOf(() => watchItem("s.json", undefined))).code).toBe("misuse");
});

test("work in one process takes turns in order, and other keys do not wait", async () => {
  const order = [];
  const slow = () => new Promise((done) => setTimeout(done, 100)).then(() => order.push(1));
  void lock(slow);
  void lock(() => order.push(2));
  await fileStorage(at()).lockItem("other", async () => order.push("other"));
  await pass(1);
  expect(order).toEqual(["other", 1, 2]);
});

test("a lock stays fresh through a save of a minute", async () => {
  await lock(async () => {
    for (let second = 0; second < 60; second += 5) {
      await pass(5);
      expect(Date.now() - fs.statSync(at(LOCK)).mtimeMs).toBeLessThan(1100);
    }
    await fileStorage(at()).setItem("s.json", "saved");
  });
  expect(read(at("s.json"))).toBe("saved");
});

test("the lock and the temporary files of a process that died are cleared at once", async () => {
  const text = await textWith(deadPid);
  const tag = Number(text.split(".")[1].slice(11)).toString(16).padStart(6, "0");
  const ofAnotherContainer = `.cereal-ts-${deadPid}-zzzzzz000000.tmp`;
  plant(text);
  plant("{", `.cereal-ts-${deadPid}-${tag}000000.tmp`);
  plant("{", ofAnotherContainer);
  // It died while it cleared another's lock.
  plant(text, ".cereal-ts-1.guard");
  await lock(() => {});
  expect(list()).toEqual([ofAnotherContainer]);
});

describe.each([
  ["a living process", () => textWith(process.ppid)],
  ["another container, whose pid is free here", () => `${deadPid}.512345678901`],
  ["release 0.2.0", () => String(process.ppid)],
  ["release 0.2.0 in another container", () => String(deadPid)],
])("the lock of %s", (_, text) => {
  test("holds while it is refreshed, and for 30 seconds more", async () => {
    plant(await text());
    const work = waiter();
    await pass(5);
    refresh();
    await pass(29);
    expect(work).not.toHaveBeenCalled();
    await pass(2);
    expect(work).toHaveBeenCalled();
    expect(list()).toEqual([]);
  });
});

test("a lock that is refreshed by a clock an hour behind holds", async () => {
  plant(`${deadPid}.512345678901`);
  const work = waiter();
  for (let second = 0; second < 6; second++) {
    const then = new Date(Date.now() - 3_600_000);
    fs.utimesSync(at(LOCK), then, then);
    await pass(1);
  }
  expect(work).not.toHaveBeenCalled();
  await pass(3);
  expect(work).toHaveBeenCalled();
});

test("a lock that stays empty is taken after three seconds", async () => {
  plant("");
  const work = waiter();
  await pass(2);
  expect(work).not.toHaveBeenCalled();
  await pass(2);
  expect(work).toHaveBeenCalled();
});

test("release 0.2.0 takes a lock for that of a living process", async () => {
  // It removes a lock whose text is no positive number, or is one for which this gives ESRCH.
  const pid = Number(await textWith(deadPid));
  expect(pid).toBeGreaterThan(0);
  expect(() => process.kill(pid, 0)).toThrow(
    expect.objectContaining({ code: "ERR_INVALID_ARG_TYPE" }),
  );
});

test.each([LOCK, `other/${LOCK}`])("a link waits for %s", async (name) => {
  fs.mkdirSync(at("other"));
  fs.symlinkSync("../s.json", at("other/s.json"));
  plant(String(process.ppid), name);
  const work = waiter(at("other"));
  await pass(1);
  expect(work).not.toHaveBeenCalled();
  fs.rmSync(at(name));
  await pass(1);
  expect(work).toHaveBeenCalled();
  expect([list(), list("other")]).toEqual([["other"], ["s.json"]]);
});

test("a store whose lock was taken over overwrites nothing, and can try again", async () => {
  const State = t.struct({ a: t.uint8, b: t.uint8 });
  const store = await openStore(fileStorage(at()), "s.json", State, { initial: { a: 0, b: 0 } });
  const stalled = store.transact((state) => {
    state.a = 1;
    plant("1.512345678901");
    fs.writeFileSync(at("s.json"), '{"a":0,"b":2}');
  });
  await expect(stalled).rejects.toMatchObject({ code: "io", cause: { code: "ENOLCK" } });
  expect([read(at("s.json")), list()]).toEqual(['{"a":0,"b":2}', [LOCK, "s.json"]]);
  fs.rmSync(at(LOCK));
  await store.transact((state) => (state.a = 1));
  expect(JSON.parse(read(at("s.json")))).toEqual({ a: 1, b: 2 });
});

describe("the EPERM that Windows gives for a busy lock", () => {
  test.each(["open", "unlink"])("is tried again in %s", async (call) => {
    let failures = 3;
    failCalls(call, "EPERM", (path) => path === at(LOCK) && failures-- > 0);
    const work = waiter();
    await pass(0.1);
    expect(failures).toBeLessThan(0);
    expect([work.mock.calls.length, list()]).toEqual([1, []]);
  });

  test("is an error if it lasts", async () => {
    failCalls("open", "EPERM");
    const failure = failureOf(() => lock(() => {}));
    await pass(2);
    expect(await failure).toMatchObject({ code: "io", cause: { code: "EPERM" } });
  });

  test("does not fail work that is done, and the lock is removed later", async () => {
    let isBusy = true;
    failCalls("unlink", "EPERM", () => isBusy);
    const result = lock(() => 7);
    await pass(2);
    expect([await result, list()]).toEqual([7, [LOCK]]);
    isBusy = false;
    await pass(1);
    expect([list(), jest.getTimerCount()]).toEqual([[], 0]);
  });
});

test("a disk that is too full for the lock's text leaves no lock", async () => {
  failCalls("writeFile", "ENOSPC");
  expect(await failureOf(() => lock(() => {}))).toMatchObject({ cause: { code: "ENOSPC" } });
  expect(list()).toEqual([]);
});
