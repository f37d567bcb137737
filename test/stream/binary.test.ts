import { type Archive, BinaryInputArchive, binary, portableBinary, t } from "cereal-ts";
import { decodeStream, encodeStream } from "cereal-ts/stream";
import { errorOf, hex } from "../support/formats";
import {
  AnyShape,
  Circle,
  all,
  atEveryCut,
  inChunks,
  joined,
  outcome,
  thenSilence,
} from "./support";

Error.stackTraceLimit = 0;

const Order = t.struct({ id: t.uint8, isPaid: t.bool, note: t.string });
const ORDER = "07 01 0200000000000000 6869";
const order = { id: 7, isPaid: true, note: "hi" };

describe("an error", () => {
  test.each([{}, { oneArchive: true }])("has its place in the stream with %j", async (options) => {
    expect(await atEveryCut(binary, hex(`${ORDER} ${ORDER} 07 05`), Order, options)).toEqual({
      values: [order, order],
      error: {
        code: "out_of_range",
        path: "[2].isPaid",
        offset: 25,
        message:
          "[2].isPaid: expected a bool (0 or 1), found 5; the value begins at offset 24 (offset 25)",
      },
    });
  });

  test("in the byte order of a later archive has its place too", async () => {
    const { values, error } = await atEveryCut(portableBinary, hex("0107 0207"), t.uint8);
    expect(values).toEqual([7]);
    expect(error).toMatchObject({ code: "out_of_range", path: "[1]", offset: 2 });
  });

  test("for an end inside a string counts the bytes that came", async () => {
    const { error } = await atEveryCut(binary, hex("0500000000000000 6869"), t.string);
    expect(error.message).toBe(
      "[0]: a size tag of 5 is more than the remaining 2 bytes can hold; the value begins at offset 0 (offset 0)",
    );
  });

  test("for an end inside millions of objects is truncated", async () => {
    const { error } = await atEveryCut(binary, hex("0000200000000000 03000000"), t.vector(Circle));
    expect(error.code).toBe("truncated");
  });

  test("suggests the cause when one archive defines an id again", async () => {
    const bytes = joined(await all(encodeStream(binary, [new Circle(), new Circle()], AnyShape)));
    const { values, error } = await atEveryCut(binary, bytes, AnyShape, { oneArchive: true });
    expect(values).toHaveLength(1);
    expect(error.message).toContain("leave out oneArchive");
  });
});

describe("maxMessageSize", () => {
  test("refuses a size tag at once, with no more bytes", async () => {
    const chunks = thenSilence([hex(`${ORDER} 07 01 0000000400000000`)]);
    const { values, error } = await outcome(binary, chunks, Order);
    expect(values).toEqual([order]);
    expect(error).toMatchObject({ code: "limit", path: "[1].note", offset: 14 });
    expect(error.message).toContain("at least 67108874 bytes, and maxMessageSize is 67108864");
  });

  test("refuses a count of objects, whose size is not known", async () => {
    const chunks = thenSilence([hex("0000000001000000")]);
    expect((await outcome(binary, chunks, t.vector(Circle))).error.code).toBe("limit");
  });

  test("is not needed to keep a size tag alone from taking memory", async () => {
    const petabyte = hex("0000000000000400 6869");
    const { error } = await atEveryCut(binary, petabyte, t.bytes, { maxMessageSize: Infinity });
    expect(error).toMatchObject({ code: "truncated", path: "[0]" });
  });

  test("is exact, and is for each value", async () => {
    const bytes = hex(ORDER.repeat(3));
    const [fits, over] = [{ maxMessageSize: 12 }, { maxMessageSize: 11 }];
    expect(await atEveryCut(binary, bytes, Order, fits)).toEqual({ values: [order, order, order] });
    expect((await atEveryCut(binary, bytes, Order, over)).error.code).toBe("limit");
    expect(await all(encodeStream(binary, [order], Order, fits))).toEqual([hex(ORDER)]);
    await expect(all(encodeStream(binary, [order], Order, over))).rejects.toThrow(
      "[0]: this value takes 12 bytes, and maxMessageSize is 11",
    );
  });
});

describe.each([{}, { oneArchive: true }])("with %j", (options) => {
  test.each([
    ["gives a default", () => 0],
    ["throws its own", () => JSON.parse("{")],
  ])("a hook that catches the lack of bytes and %s still gets all of them", async (_, recover) => {
    for (const read of [(ar) => ar.load(null, t.uint16), (ar) => ar.readBytes(2, 1)[0]]) {
      const Careless = t.custom({
        save() {},
        load(ar) {
          try {
            return read(ar);
          } catch {
            return recover();
          }
        },
      });
      const { values, error } = await atEveryCut(binary, hex("0100 0200 03"), Careless, options);
      expect([values, error.code]).toEqual([[1, 2], "truncated"]);
    }
  });

  test("a hook sees the position in its archive", async () => {
    const Where = t.custom({
      save() {},
      load: (ar) => (ar.load(null, t.uint16), (ar as BinaryInputArchive).position),
    });
    const { values } = await atEveryCut(binary, hex("0000 0000"), Where, options);
    expect(values).toEqual(options.oneArchive ? [2, 4] : [2, 2]);
  });

  test("a value of no bytes is refused, where it would repeat for ever", async () => {
    const Nothing = t.struct({});
    expect((await outcome(binary, [hex("00")], Nothing, options)).error.code).toBe("misuse");
    await expect(all(encodeStream(binary, [{}], Nothing, options))).rejects.toThrow("no bytes");
  });

  test("maxEmptyElements is for each value", async () => {
    const Empties = t.vector(t.struct({}));
    const values = Array(5).fill(Array(50).fill({}));
    const limited = { ...options, maxEmptyElements: 50 };
    const bytes = joined(await all(encodeStream(binary, values, Empties, limited)));
    expect(await atEveryCut(binary, bytes, Empties, limited)).toEqual({ values });
  });

  test("a value does not change when the source reuses its chunk", async () => {
    function* reusing() {
      const chunk = Buffer.alloc(5);
      for (const part of inChunks(hex("0200000000000000 0102 0200000000000000 0304"), 5)) {
        chunk.set(part);
        yield chunk;
      }
    }
    const values = await all(decodeStream(binary, reusing(), t.bytes, options));
    expect(values).toEqual([hex("0102"), hex("0304")]);
  });

  test("a subclass of the archive is used", async () => {
    class Shouting extends BinaryInputArchive {
      override readString() {
        return super.readString().toUpperCase();
      }
    }
    const format = { ...binary, Input: Shouting };
    const { values } = await atEveryCut(format, hex(ORDER + ORDER), Order, options);
    expect(values).toEqual(Array(2).fill({ ...order, note: "HI" }));
  });
});

test("an archive that a hook has kept is closed with its value", async () => {
  const kept: Archive[] = [];
  const Keeper = t.custom({ save() {}, load: (ar) => (kept.push(ar), ar.load(null, t.uint8)) });
  await all(decodeStream(binary, [hex("0102")], Keeper));
  expect(errorOf(() => kept[0].value(null, 0, t.uint8)).message).toContain("closed");
});

test("objects that deepGraphs has put off load at every cut", async () => {
  class Link {
    next: Link | null = null;

    serialize(ar: Archive): void {
      ar.fields(this, { next: t.shared(Link) });
    }
  }
  const chain = (length) =>
    length ? Object.assign(new Link(), { next: chain(length - 1) }) : null;
  const options = { oneArchive: true, deepGraphs: true, maxDepth: 30 };
  const values = [chain(20), chain(20)];
  const bytes = joined(await all(encodeStream(binary, values, t.shared(Link), options)));
  expect(await atEveryCut(binary, bytes, t.shared(Link), options)).toEqual({ values });
});
