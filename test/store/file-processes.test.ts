import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { join } from "node:path";
import { folderForEachTest, read } from "../node/support/folder.js";
import { runs } from "../support/runs.js";
import { bundleScript, scratchFolder } from "../support/script.js";

const { at, list } = folderForEachTest();
const user = bundleScript(join(__dirname, "file-user.ts"), scratchFolder());
const STEPS = runs(250);

const children = [];
afterEach(() => children.splice(0).forEach((child) => child.kill("SIGKILL")));

/** Resolves when the process is ready. `numbers` are those that it has drawn when it ends. */
async function start(part, folder = at()) {
  const child = spawn(process.execPath, [user, part, folder, String(STEPS)], {
    env: {},
    stdio: ["pipe", "pipe", "inherit"],
  });
  children.push(child);
  let output = "";
  child.stdout.on("data", (chunk) => (output += chunk));
  const numbers = once(child, "close").then(() => output.split("\n").slice(1, -1).map(Number));
  await once(child.stdout, "data");
  return { child, numbers };
}

function run(part) {
  return spawnSync(process.execPath, [user, part, at()], {
    env: {},
    encoding: "utf8",
    timeout: 30_000,
  });
}

async function startCounting(folders) {
  const counters = await Promise.all(folders.map((folder) => start("count", folder)));
  for (const { child } of counters) child.stdin.end();
  return counters;
}

async function expectEveryStep(counters) {
  const drawn = (await Promise.all(counters.map(({ numbers }) => numbers))).flat();
  expect(drawn.sort((a, b) => a - b)).toEqual(Array.from({ length: 4 * STEPS }, (_, n) => n + 1));
  expect(JSON.parse(read(at("counter.json")))).toEqual({ count: 4 * STEPS });
}

describe("four processes that transact on one counter lose no step", () => {
  test("when two reach it through links", async () => {
    fs.symlinkSync(at(), at("linked-folder"));
    fs.mkdirSync(at("other"));
    fs.symlinkSync("../counter.json", at("other/counter.json"));
    await expectEveryStep(await startCounting([at(), at(), at("linked-folder"), at("other")]));
    expect(list()).toEqual(["counter.json", "linked-folder", "other"]);
    expect(list("other")).toEqual(["counter.json"]);
  });

  test("when another is killed while it holds the lock", async () => {
    const holder = await start("hold");
    const counters = await startCounting([at(), at(), at(), at()]);
    expect(list()).toEqual([".counter.json.lock"]);
    holder.child.kill("SIGKILL");
    await expectEveryStep(counters);
    expect(list()).toEqual(["counter.json"]);
  });
});

describe("a change that waits for saveDelay", () => {
  test.each(["exit", "throw", "exit while saving", "exit under the lock"])(
    "is saved on %s",
    (part) => {
      expect(run(part)).toMatchObject({ status: part === "throw" ? 1 : 0, stdout: "" });
      expect(JSON.parse(read(at("counter.json")))).toEqual({ count: 7 });
      expect(list()).toEqual(["counter.json"]);
    },
  );

  test("is not written past a wrapper", () => {
    expect(run("exit with a wrapper").status).toBe(0);
    expect(list()).toEqual([]);
  });
});

test("watching keeps no process alive", () => {
  expect(run("watch")).toMatchObject({ status: 0, stdout: "ready\n" });
});
