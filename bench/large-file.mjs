// Streams a vector of records through a binary file, and fails if that takes much memory.
// Usage: node bench/large-file.mjs [size in MB, default 3000]. The file goes in TMPDIR.

import { binary, t } from "cereal-ts";
import { openInput, openOutput } from "cereal-ts/node";
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const MB = 1e6;
const MEMORY_LIMIT = 200 * MB;

const Reading = t.struct({
  id: t.uint64AsNumber,
  sensor: t.string,
  isValid: t.bool,
  samples: t.vector(t.float64),
});
const SIZE_TAG = 8;
const SAMPLES = 8;
const SENSORS = Array.from({ length: 100 }, (_, index) => `sensor-${1000 + index}`);
const RECORD_BYTES = 8 + (SIZE_TAG + SENSORS[0].length) + 1 + (SIZE_TAG + 8 * SAMPLES);

function readingAt(id) {
  const samples = [];
  for (let index = 0; index < SAMPLES; index++) samples.push(id + index / SAMPLES);
  return { id, sensor: SENSORS[id % SENSORS.length], isValid: id % 3 === 0, samples };
}

function* readings(count) {
  for (let id = 0; id < count; id++) yield readingAt(id);
}

// By hand, since assert.deepEqual would take many times as long as the load.
function check(found, id) {
  const { sensor, isValid, samples } = readingAt(id);
  const isSame =
    found.id === id &&
    found.sensor === sensor &&
    found.isValid === isValid &&
    found.samples.length === SAMPLES &&
    samples.every((sample, index) => sample === found.samples[index]);
  if (!isSame) assert.fail(`record ${id} came back as ${JSON.stringify(found)}`);
}

function save(path, count, onProgress) {
  openOutput(path, { onProgress }).saveEach("readings", readings(count), count, Reading).close();
}

function load(path, count, onProgress) {
  const ar = openInput(path, { onProgress });
  let id = 0;
  for (const reading of ar.loadEach("readings", Reading)) check(reading, id++);
  assert.deepEqual([id, ar.position], [count, fs.statSync(path).size]);
  ar.close();
}

function measure(phase, path, count) {
  const size = SIZE_TAG + count * RECORD_BYTES;
  let tenths = 0;
  const onProgress = (bytes) => {
    while (bytes * 10 >= (tenths + 1) * size) fs.writeSync(1, ` ${++tenths * 10}%`);
  };
  fs.writeSync(1, `${phase}:`);
  const start = performance.now();
  ({ save, load })[phase](path, count, onProgress);
  const seconds = (performance.now() - start) / 1000;
  const peak = process.resourceUsage().maxRSS * 1024;
  const speed = `${seconds.toFixed(1)} s, ${Math.round(size / MB / seconds)} MB/s`;
  console.log(`\n      ${speed}, peak RSS ${Math.round(peak / MB)} MB`);
  assert.deepEqual([tenths, fs.statSync(path).size], [10, size]);
  assert.ok(peak <= MEMORY_LIMIT, `${phase} took more than ${MEMORY_LIMIT / MB} MB`);
}

/** Reads the first record that lies past 2^32. A shorter file gets it after a hole. */
function checkPast32Bits(path, count) {
  const id = Math.ceil(2 ** 32 / RECORD_BYTES);
  const offset = SIZE_TAG + id * RECORD_BYTES;
  if (id >= count) {
    const fd = fs.openSync(path, "r+");
    fs.writeSync(fd, binary.encode(readingAt(id), Reading), 0, RECORD_BYTES, offset);
    fs.closeSync(fd);
  }
  const ar = openInput(path, { offset });
  check(ar.load(null, Reading), id);
  assert.equal(ar.position, offset + RECORD_BYTES);
  ar.close();
  console.log(`record ${id} read at offset ${offset}${id >= count ? " (after a hole)" : ""}`);
}

function main(megabytes) {
  const count = Math.ceil((megabytes * MB) / RECORD_BYTES);
  assert.ok(count > 0, "usage: node bench/large-file.mjs [size in MB]");
  console.log(`${count} records of ${RECORD_BYTES} bytes, ${megabytes} MB`);
  const folder = fs.mkdtempSync(join(tmpdir(), "cereal-ts-"));
  const path = join(folder, "readings.bin");
  // Ctrl-C then ends only the child, and the file is still removed.
  process.on("SIGINT", () => {});
  try {
    // Each in a process of its own, since a peak never comes down.
    for (const phase of ["save", "load"]) {
      const command = [fileURLToPath(import.meta.url), "--measure", phase, path, count];
      const { status } = spawnSync(process.execPath, command, { stdio: "inherit" });
      assert.equal(status, 0, `the ${phase} failed`);
    }
    checkPast32Bits(path, count);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

const [first = "3000", phase, path, count] = process.argv.slice(2);
if (first === "--measure") measure(phase, path, Number(count));
else main(Number(first));
