import { ArchiveError, binary, json, nameValue, t } from "cereal-ts";
import { decodeStream, encodeStream } from "cereal-ts/stream";
import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { PassThrough, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { errorOf, hex } from "../support/formats";
import { all, outcome } from "./support";

const turn = () => new Promise((resolve) => setImmediate(resolve));

/** Counts up for ever, and notes how far it came and whether it was ended. */
function counting<T>(make: (count: number) => T) {
  const state = { count: 0, isReleased: false };
  async function* items() {
    try {
      for (;;) yield make(state.count++);
    } finally {
      state.isReleased = true;
    }
  }
  return { state, items: items() };
}

describe("decodeStream", () => {
  test("takes a chunk only when it has no value to give, and ends its source with the loop", async () => {
    const { state, items } = counting((count) => Uint8Array.of(count, count));
    const pulls: number[] = [];
    for await (const _ of decodeStream(binary, items, t.uint8)) {
      await turn();
      if (pulls.push(state.count) === 5) break;
    }
    expect([pulls, state.isReleased]).toEqual([[1, 1, 2, 2, 3], true]);
  });

  test("ends its source on an error, and is then done", async () => {
    const { state, items } = counting((count) => Uint8Array.of(count));
    const values = decodeStream(binary, items, t.bool);
    await expect(all(values)).rejects.toMatchObject({ code: "out_of_range", path: "[2]" });
    expect(state.isReleased).toBe(true);
    expect(await values.next()).toEqual({ done: true });
  });

  test("cancels and unlocks a ReadableStream", async () => {
    const cancel = jest.fn();
    const stream = new ReadableStream({ pull: (queue) => queue.enqueue(hex("07")), cancel });
    for await (const _ of decodeStream(binary, stream, t.uint8)) break;
    expect([cancel.mock.calls.length, stream.locked]).toEqual([1, false]);
  });

  test("unlocks a ReadableStream that has ended", async () => {
    const stream = new Blob([hex("0708")]).stream();
    expect(await all(decodeStream(binary, stream, t.uint8))).toEqual([7, 8]);
    expect(stream.locked).toBe(false);
  });

  test("can be ended before it begins, and while it waits", async () => {
    const [unused, silent] = [new PassThrough(), new PassThrough()];
    await decodeStream(binary, unused, t.uint8).return();
    const values = decodeStream(binary, silent, t.uint8);
    const waiting = values.next();
    await values.return();
    expect(await waiting).toEqual({ done: true });
    expect([unused.destroyed, silent.destroyed]).toEqual([true, true]);
  });

  test("ends its source on an error that yield* passes on, and keeps that error", async () => {
    const { state, items } = counting((count) => Uint8Array.of(count));
    async function* values() {
      yield* decodeStream(binary, items, t.uint8);
    }
    const [outer, thrown] = [values(), new RangeError("mine")];
    await outer.next();
    await expect(outer.throw(thrown)).rejects.toBe(thrown);
    expect(state.isReleased).toBe(true);
  });

  test("says how to pass one array of bytes", async () => {
    const { error } = await outcome(binary, hex("01"), t.uint8);
    expect(error.message).toContain("pass [bytes]");
  });

  test("answers calls of next that overlap in their order", async () => {
    const values = decodeStream(binary, [hex("01"), hex("0002"), hex("000300")], t.uint16);
    const results = await Promise.all([1, 2, 3, 4].map(() => values.next()));
    expect(results.map(({ value }) => value)).toEqual([1, 2, 3, undefined]);
  });

  test("reports a failure of the source as io, after the values before it", async () => {
    const cause = new Error("reset");
    async function* source() {
      yield hex("0100 02");
      throw cause;
    }
    const values = decodeStream(binary, source(), t.uint16);
    expect((await values.next()).value).toBe(1);
    await expect(values.next()).rejects.toMatchObject({ code: "io", offset: 2, cause });
  });

  test("takes ArrayBuffers and empty chunks, but no strings", async () => {
    const chunks = [new ArrayBuffer(0), Uint8Array.of(1).buffer, hex(""), "2"];
    expect(await outcome(binary, chunks, t.uint8)).toMatchObject({
      values: [1],
      error: { code: "misuse", message: expect.stringContaining("no text encoding") },
    });
  });
});

describe("encodeStream", () => {
  test("stops taking values while its destination is full, and ends them when that fails", async () => {
    const { state, items } = counting((count) => count);
    const stuck = new Writable({ highWaterMark: 40, write() {} });
    const piped = pipeline(encodeStream(binary, items, t.int32), stuck);
    await turn();
    expect(state.count).toBeLessThanOrEqual(11);
    stuck.destroy(new Error("gone"));
    await expect(piped).rejects.toThrow("gone");
    expect(state.isReleased).toBe(true);
  });

  test.each([{}, { oneArchive: true }])("sends nothing of a bad value with %j", async (options) => {
    const Pair = t.struct({ text: t.string, count: t.uint8 });
    const { state, items } = counting((count) => ({
      text: "x".repeat(count * 1e5),
      count: count * 256,
    }));
    const chunks = encodeStream(binary, items, Pair, options);
    expect((await chunks.next()).value).toEqual(new Uint8Array(9));
    await expect(chunks.next()).rejects.toMatchObject({ code: "out_of_range", path: "[1].count" });
    expect(state.isReleased).toBe(true);
  });

  test.each([{}, { oneArchive: true }])(
    "gives a long value as one chunk with %j",
    async (options) => {
      const values = [Array(50_000).fill(1), [2]];
      const chunks = await all(encodeStream(binary, values, t.vector(t.int32), options));
      expect(chunks.map(({ length }) => length)).toEqual([200_008, 12]);
    },
  );

  test("passes on what its values throw", async () => {
    const thrown = new RangeError("mine");
    const { items } = counting(() => {
      throw thrown;
    });
    await expect(all(encodeStream(json, items, t.int8))).rejects.toBe(thrown);
  });
});

test.each([
  [nameValue, [], {}, "the nameValue format cannot show where a value ends"],
  [{ ...binary, name: "mine", Input: class {} }, [], {}, "the mine format cannot show"],
  ["json", [], {}, "expected a format"],
  [json, [], { oneArchive: true }, "oneArchive needs a binary format"],
  [json, [], { maxMessageSize: NaN }, "1 or more as maxMessageSize"],
  [binary, [], { offset: 4 }, "no offset option"],
  [json, null, {}, "an iterable or a ReadableStream"],
])("misuse %# is refused by the call itself", (format, items, options, reason) => {
  for (const stream of [decodeStream, encodeStream]) {
    const error = errorOf(() => stream(format as never, items, t.int8, options as never));
    expect(error).toBeInstanceOf(ArchiveError);
    expect([error.code, error.message]).toEqual(["misuse", expect.stringContaining(reason)]);
  }
});

test("a server answers each request before the next is sent", async () => {
  const options = { oneArchive: true };
  const server = createServer((socket) => {
    async function* answers() {
      for await (const text of decodeStream(binary, socket, t.string, options)) yield text.length;
    }
    pipeline(encodeStream(binary, answers(), t.uint32, options), socket).catch(() => {});
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const socket = connect((server.address() as AddressInfo).port, "127.0.0.1");
  const replies = decodeStream(binary, socket, t.uint32, options);
  for (const length of [3, 300_000, 0]) {
    socket.write(binary.encode("x".repeat(length), t.string));
    expect((await replies.next()).value).toBe(length);
  }
  await replies.return();
  expect(socket.destroyed).toBe(true);
  await once(server.close(), "close");
});
