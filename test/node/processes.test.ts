import { loadFileSync, saveFileSync } from "cereal-ts/node";
import fc from "fast-check";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { runs } from "../support/runs.js";
import { bundleScript, scratchFolder } from "../support/script.js";
import { folderForEachTest, read } from "./support/folder.js";
import { State, stateOf } from "./support/state.js";
import { savers } from "./support/ways.js";

const { at, list } = folderForEachTest();
const scripts = scratchFolder();
const saver = bundleScript(join(__dirname, "support/saver.ts"), scripts);
const leaver = bundleScript(join(__dirname, "support/leaver.ts"), scripts);

const delays = fc.sample(fc.noBias(fc.integer({ min: 0, max: 15 })), { seed: 5, numRuns: 200 });

function start(way, path, first, count) {
  // With an empty environment, Node reads no options or certificates and starts sooner.
  return spawn(process.execPath, [saver, way, path, String(first), String(count)], { env: {} });
}

/** Kills a saving process `delay` ms after its first save, and gives its last report. */
async function killWhileSaving(way, path, delay) {
  const child = start(way, path, 1, Infinity);
  let log = "";
  let killing;
  child.stdout.on("data", (data) => {
    log += data;
    if (log.includes("end 1\n")) killing ??= sleep(delay).then(() => child.kill("SIGKILL"));
  });
  const [, signal] = await once(child, "close");
  expect(signal).toBe("SIGKILL");
  const [event, generation] = log.trimEnd().split("\n").at(-1).split(" ");
  return { isInSave: event === "begin", generation: Number(generation) };
}

/** The generation in the file. Throws unless all of that state is there. */
function generationIn(path) {
  const { generation, lines } = loadFileSync(path, State);
  if (!isDeepStrictEqual(lines, stateOf(generation).lines)) throw new Error("mixed generations");
  return generation;
}

describe("a process killed while it saves", () => {
  test("leaves the old state or the new, at random moments", async () => {
    const kills = runs(delays.length);
    const seen = { inSave: 0, oldState: 0, temporaryFile: 0 };
    const lane = async (extension, firstRound) => {
      const path = at(`${extension}/state.${extension}`);
      for (let round = firstRound; round < kills; round += 5) {
        fs.mkdirSync(at(extension));
        const way = savers[round % 3].name;
        const { isInSave, generation } = await killWhileSaving(way, path, delays[round]);
        const found = generationIn(path);
        expect(isInSave ? [generation - 1, generation] : [generation]).toContain(found);

        const strays = list(extension).filter((name) => name !== `state.${extension}`);
        expect(strays.join()).toMatch(/^(\.cereal-ts-\d+-[0-9a-f]{12}\.tmp)?$/);
        seen.temporaryFile += strays.length;
        if (isInSave) seen.inSave++;
        if (found < generation) seen.oldState++;
        fs.rmSync(at(extension), { recursive: true });
      }
    };
    await Promise.all(["bin", "pbin", "json", "xml", "nvp"].map(lane));

    // The kills did come inside saves. Three in four do, and half leave a temporary file.
    expect(seen.inSave).toBeGreaterThan(kills / 4);
    expect(seen.temporaryFile).toBeGreaterThan(kills / 10);
    expect(seen.oldState).toBeGreaterThan(kills / 10);
  }, 300_000);

  test("does damage a file that is overwritten in place, under the same kills", async () => {
    const killUntilDamaged = async () => {
      for (const delay of delays) {
        await killWhileSaving("overwrite", at("state.bin"), delay);
        generationIn(at("state.bin"));
      }
    };
    await expect(killUntilDamaged()).rejects.toMatchObject({ code: "truncated" });
  }, 300_000);
});

test("processes that save to one path at once always show a reader one whole file", async () => {
  const path = at("state.bin");
  saveFileSync(path, stateOf(0), State);
  const children = savers.map(({ name }, index) => start(name, path, 100 * (index + 1), 20));
  let exits;
  void Promise.all(children.map((child) => once(child, "exit"))).then((all) => (exits = all));

  const generations = new Set();
  while (!exits) {
    generations.add(generationIn(path));
    await sleep(1);
  }
  expect(exits.map(([status]) => status)).toEqual([0, 0, 0]);
  expect(generations.size).toBeGreaterThan(1);
  expect([119, 219, 319]).toContain(generationIn(path));
  expect(list()).toEqual(["state.bin"]);
});

test.each(savers)("$name keeps the old file when the system cuts its output short", ({ name }) => {
  fs.writeFileSync(at("state.bin"), "old");
  // At this limit on file size, the system makes one write short and refuses the next.
  const command = ["-c", 'ulimit -f 200 && exec "$@"', "sh", process.execPath, saver];
  const { stdout } = spawnSync("sh", [...command, name, at("state.bin"), "1", "1"]);
  expect(String(stdout)).toBe("begin 1\nfailed io EFBIG\n");
  expect(read(at("state.bin"))).toBe("old");
  expect(list()).toEqual(["state.bin"]);
});

test("a link to the standard output is refused as not a regular file", () => {
  fs.symlinkSync("/dev/stdout", at("state.bin"));
  const { stdout } = spawnSync(process.execPath, [saver, "saveFile", at("state.bin"), "1", "1"]);
  expect(String(stdout)).toBe("begin 1\nfailed io EINVAL\n");
});

test.each(["process.exit", "an uncaught exception", "running out of work"])(
  "an archive left open is discarded when the process ends by %s",
  (ending) => {
    fs.writeFileSync(at("state.bin"), "old");
    const { stdout } = spawnSync(process.execPath, [leaver, ending, at("state.bin")]);
    expect(String(stdout)).toBe("2 files");
    expect(read(at("state.bin"))).toBe("old");
    expect(list()).toEqual(["state.bin"]);
  },
);
