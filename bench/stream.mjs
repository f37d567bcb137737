// Streams, as ratios within one run: `npm run bench -- stream`, which runs this in a process of its own.
// It takes [--scale 1] [--rounds 5].

import { binary, json, t } from "cereal-ts";
import { decodeStream, encodeStream } from "cereal-ts/stream";
import assert from "node:assert";
import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { parseArgs } from "node:util";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { msgpackr } from "./peers/index.mjs";
import { duration, size, table, times } from "./tables.mjs";
import { inTurn, median } from "./timing.mjs";
import messageWorkload, { Message } from "./workloads/message.mjs";

const { values: flags } = parseArgs({
  options: { scale: { type: "string", default: "1" }, rounds: { type: "string", default: "5" } },
});
const scaled = (count) => Math.ceil(count * Number(flags.scale));

const CHUNK = 16_384;
const LARGE = scaled(50e6);

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc");

const message = messageWorkload.make();

const KINDS = {
  binary: [binary],
  "binary, one archive": [binary, { oneArchive: true }],
  "JSON Lines": [json, { plain: true, indent: 0 }],
};

function* messages(count) {
  for (let id = 0; id < count; id++) yield { ...message, id };
}

function* inChunks(bytes) {
  for (let at = 0; at < bytes.length; at += CHUNK) yield bytes.subarray(at, at + CHUNK);
}

async function countOf(items) {
  let count = 0;
  for await (const _ of items) count++;
  return count;
}

async function bytesOf(chunks) {
  const all = [];
  for await (const chunk of chunks) all.push(chunk);
  return Buffer.concat(all);
}

/** The median milliseconds of each action, after a round that warms them up. */
async function race(actions) {
  const samples = actions.map(() => []);
  for (let round = 0; round <= Number(flags.rounds); round++) {
    for (const index of inTurn([...actions.keys()], round)) {
      collect();
      const start = performance.now();
      await actions[index]();
      if (round > 0) samples[index].push(performance.now() - start);
    }
  }
  return samples.map(median);
}

function memoryInUse() {
  // The second collection frees the buffers that the first found unused.
  collect();
  collect();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

async function flatMemory() {
  const count = 10 * scaled(100_000);
  const rows = [];
  for (const [name, [format, options]] of Object.entries(KINDS)) {
    const chunks = encodeStream(format, messages(count), Message, options);
    const inUse = [];
    for await (const { id } of decodeStream(format, chunks, Message, options))
      if (id + 1 === count / 10 || id + 1 === count) inUse.push(memoryInUse());
    rows.push([name, ...inUse.map(size), times(inUse[1] / inUse[0])]);
  }
  return table([`${count} messages`, "Memory after a tenth", "After all", "Growth"], rows);
}

class Log {
  entries = [];

  serialize(ar) {
    ar.fields(this, { entries: t.vector(Message) });
  }
}

function filling(format, options) {
  const count = Math.ceil(LARGE / format.encode(message, Message, options).length);
  return [...messages(count)];
}

const LARGE_VALUES = {
  "binary, one blob": () => [binary, t.bytes, new Uint8Array(LARGE).fill(7)],
  "binary, records": () => [binary, t.vector(Message), filling(binary)],
  "binary, records inside a hook": () => [
    binary,
    Log,
    Object.assign(new Log(), { entries: filling(binary) }),
  ],
  "JSON, records": () => {
    const [, options] = KINDS["JSON Lines"];
    return [json, t.vector(Message), filling(json, options), options];
  },
};

async function largeValues() {
  const rows = [];
  for (const [name, make] of Object.entries(LARGE_VALUES)) {
    const [format, type, value, options] = make();
    const bytes = Buffer.from(format.encode(value, type, options));
    const [whole, streamed] = await race([
      () => format.decode(bytes, type, options),
      async () => {
        const chunks = Readable.from(inChunks(bytes));
        assert.equal(await countOf(decodeStream(format, chunks, type, options)), 1);
      },
    ]);
    rows.push([name, duration(whole), duration(streamed), times(streamed / whole)]);
  }
  return table([`${size(LARGE)} value`, "decode", "In 16 kB chunks", "Cost"], rows);
}

async function smallMessages() {
  const values = [...messages(scaled(200_000))];
  const sink = () => new Writable({ write: (_chunk, _encoding, done) => done() });
  const checked = (count) => assert.equal(count, values.length);
  const source = (bytes) => Readable.from(inChunks(bytes));

  // Its streams send the keys once, by default. It is read by events, which is its quickest way.
  const packed = await bytesOf(Readable.from(values).pipe(new msgpackr.PackrStream()));
  const peer = [
    () => pipeline(values, new msgpackr.PackrStream(), sink()),
    async () => {
      let count = 0;
      const stream = new msgpackr.UnpackrStream().on("data", () => count++);
      await pipeline(source(packed), stream);
      checked(count);
    },
  ];
  const actions = [...peer];
  for (const [format, options] of Object.values(KINDS)) {
    const bytes = await bytesOf(encodeStream(format, values, Message, options));
    actions.push(
      () => pipeline(encodeStream(format, values, Message, options), sink()),
      async () => checked(await countOf(decodeStream(format, source(bytes), Message, options))),
    );
  }
  const ms = await race(actions);
  const cells = (row, column) => {
    const took = ms[2 * row + column];
    return [duration(took / values.length), times(ms[column] / took)];
  };
  return table(
    ["Small messages", "Send", "Rate against msgpackr", "Receive", "Rate against msgpackr"],
    ["msgpackr", ...Object.keys(KINDS)].map((name, row) => [
      name,
      ...cells(row, 0),
      ...cells(row, 1),
    ]),
  );
}

for (const measure of [flatMemory, largeValues, smallMessages]) console.log(`${await measure()}\n`);
