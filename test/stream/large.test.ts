// These count the work that a value costs. The clock is a fake, so that a busy machine changes nothing.

import { binary, json, portableBinary, t } from "cereal-ts";
import { decodeStream } from "cereal-ts/stream";
import { isDeepStrictEqual } from "node:util";
import {
  AnyShape,
  Circle,
  all,
  bytesOf,
  encodeEach,
  inChunks,
  joined,
  outcome,
  thenSilence,
} from "./support";

Error.stackTraceLimit = 0;

const CHUNK = 16_384;
const COUNT = 4000;

let loads = 0;
const Line = t.custom<string>({
  save: (ar, line) => void ar.save(null, line, t.string),
  load: (ar) => (loads++, ar.load(null, t.string)),
});
const Lines = t.vector(Line);
const lines = Array<string>(COUNT).fill("x".repeat(2000));
const bytes = binary.encode(lines, Lines);

const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

/** The first value, and the milliseconds until it came. */
async function first<T>(values: AsyncIterator<T>) {
  const start = Date.now();
  let result: { value: T; ms: number } | undefined;
  void values.next().then(({ value }) => (result = { value, ms: Date.now() - start }));
  await jest.advanceTimersByTimeAsync(0);
  while (!result) await jest.advanceTimersToNextTimerAsync();
  await values.return();
  return result;
}

beforeEach(() => {
  jest.useFakeTimers();
  loads = 0;
});
afterEach(() => jest.useRealTimers());

describe.each([
  ["binary", binary, {}],
  ["portable binary", portableBinary, { endianness: "big" }],
  ["one archive", portableBinary, { oneArchive: true }],
] as [string, typeof binary, object][])("many small fields in %s", (_, format, options) => {
  const Book = t.struct(
    {
      cover: AnyShape,
      pages: t.vector(t.vector(t.struct({ line: Line, mark: AnyShape }, { version: 4 }))),
      index: t.map(t.int32, Line),
    },
    { version: 1 },
  );
  const cover = new Circle(1);
  const page = (from: number) =>
    lines.slice(0, 1000).map((line, at) => ({ line, mark: at % 2 ? cover : new Circle(from) }));
  const index = new Map(lines.slice(0, 1000).map((line, at) => [at, line]));
  const books = [
    { cover, pages: [], index: new Map() },
    { cover, pages: [1, 2, 3].map(page), index },
    { cover, pages: [], index: new Map() },
  ];
  const encoded = () => encodeEach(format, books, Book, options);

  test("come with their last byte, for little more than two loads, however slow the sender", async () => {
    const [small, large, last] = await encoded();
    const chunks = [small, ...inChunks(large, CHUNK), last];
    let given = 0;
    function* slow() {
      for (const chunk of chunks) yield (jest.advanceTimersByTime(1000), given++, chunk);
    }
    const seen = [];
    for await (const book of decodeStream(format, slow(), Book, options))
      seen.push([given, isDeepStrictEqual(book, books[seen.length])]);
    expect(seen).toEqual([1, chunks.length - 1, chunks.length].map((count) => [count, true]));
    expect(loads).toBeLessThan(2.5 * COUNT);
  });

  test("have the errors that they have in one chunk", async () => {
    const whole = joined((await encoded()).slice(0, 2));
    const damaged = whole.slice().fill(0xff, 5e6, 5e6 + 8);
    for (const [code, input, maxMessageSize] of [
      ["truncated", whole.subarray(0, 5e6), 1e7],
      ["encoding", damaged, 1e7],
      ["limit", whole, 5e6],
    ] as const) {
      const limited = { ...options, maxMessageSize };
      const { error } = await outcome(format, [input], Book, limited);
      const chunks = inChunks(input, CHUNK);
      const source = code === "truncated" ? chunks : thenSilence(chunks);
      expect((await outcome(format, source, Book, limited)).error).toEqual(error);
      expect(error.code).toBe(code);
    }
  });
});

describe("many small fields that one hook reads", () => {
  const Hooked = t.custom<string[]>({ save() {}, load: (ar) => ar.load(null, Lines) });

  test.each([{}, { oneArchive: true }])("cost under three loads with %j", async (options) => {
    const values = await all(decodeStream(binary, inChunks(bytes, CHUNK), Hooked, options));
    expect(values.map((value) => value.length)).toEqual([COUNT]);
    expect(loads).toBeLessThan(3 * COUNT);
  });

  test("come a moment after the last byte, though the sender says no more", async () => {
    const chunks = thenSilence(inChunks(bytes, CHUNK));
    const { value, ms } = await first(decodeStream(binary, chunks, Hooked));
    expect(value).toHaveLength(COUNT);
    expect(ms).toBeLessThanOrEqual(1);
    expect(loads).toBeLessThan(3 * COUNT);
  });

  test("leave no timer behind when the loop is left during a wait", async () => {
    const values = decodeStream(binary, thenSilence(inChunks(bytes, CHUNK)), Hooked);
    const waiting = values.next();
    await jest.advanceTimersByTimeAsync(0);
    expect(jest.getTimerCount()).toBe(1);
    await values.return();
    expect([await waiting, jest.getTimerCount()]).toEqual([{ done: true }, 0]);
  });

  test("take a small share of the time that a slow sender takes", async () => {
    // A whole load takes 400 ms, and the transfer 60 times that.
    let busy = 0;
    const Slow = t.custom<string[]>({
      save() {},
      load(ar) {
        loads = 0;
        try {
          return ar.load(null, Lines);
        } finally {
          jest.setSystemTime(Date.now() + loads / 10);
          busy += loads / 10;
        }
      },
    });
    async function* slow() {
      for (const chunk of inChunks(bytes, CHUNK)) yield (await sleep(50), chunk);
      await new Promise(() => {});
    }
    const { value, ms } = await first(decodeStream(binary, slow(), Slow));
    expect(value).toHaveLength(COUNT);
    expect(busy).toBeLessThan(ms / 8);
    expect(ms - busy - 50 * Math.ceil(bytes.length / CHUNK)).toBeLessThanOrEqual(400);
  });

  test("are not held back by a trickle of later values that never pauses", async () => {
    let later = 0;
    function* source() {
      yield* inChunks(bytes, CHUNK);
      for (; ; later++) yield (jest.advanceTimersByTime(1), new Uint8Array(8));
    }
    const { value } = await decodeStream(binary, source(), Hooked).next();
    expect(value).toHaveLength(COUNT);
    expect(later).toBeLessThan(20);
  });

  test("come before the failure of their source", async () => {
    function* source() {
      yield* inChunks(bytes, CHUNK);
      throw new Error("reset");
    }
    const values = decodeStream(binary, source(), Hooked);
    expect((await values.next()).value).toHaveLength(COUNT);
    await expect(values.next()).rejects.toMatchObject({ code: "io", path: "[1]" });
  });
});

test("a size tag tells when to try again, so one long string is tried twice", async () => {
  const long = binary.encode("x".repeat(8e6), Line);
  const { value, ms } = await first(decodeStream(binary, thenSilence(inChunks(long, CHUNK)), Line));
  expect([value.length, loads, ms]).toEqual([8e6, 2, 0]);
});

test("text is loaded once", async () => {
  const text = bytesOf(json.encode(lines.slice(0, 500), Lines));
  const { value, ms } = await first(decodeStream(json, thenSilence(inChunks(text, CHUNK)), Lines));
  expect([value.length, loads, ms]).toEqual([500, 500, 0]);
});
