import { type Archive, binary, json, portableBinary, t, xml } from "cereal-ts";
import { decodeStream, encodeStream } from "cereal-ts/stream";
import { hex } from "../support/formats";
import {
  AnyShape,
  Circle,
  all,
  atEveryCut,
  encodeEach,
  inChunks,
  joined,
  outcome,
  thenSilence,
} from "./support";

Error.stackTraceLimit = 0;

class Stop {
  next: Stop | null = null;

  constructor(public name = "") {}

  serialize(ar: Archive): void {
    ar.fields(this, { name: t.string });
    ar.defer(() => ar.fields(this, { next: t.shared(Stop) }));
  }
}

const Message = t.struct(
  { text: t.string, shapes: t.vector(AnyShape), stop: t.ref(Stop) },
  { version: 2 },
);

function messages() {
  const circle = new Circle(7);
  return ['} "é\\', "</cereal> 😀", ""].map((text, index) => {
    const stop = new Stop("a");
    (stop.next = new Stop("b")).next = stop;
    return { text, shapes: [circle, null, new Circle(index), circle], stop };
  });
}

describe.each([
  ["binary", binary, {}],
  ["binary in one archive", binary, { oneArchive: true }],
  ["binary with narrow size tags", binary, { sizeTagBytes: 4 }],
  ["portable binary", portableBinary, {}],
  ["big-endian in one archive", portableBinary, { oneArchive: true, endianness: "big" }],
  ["replayed deferments", binary, { oneArchive: true, replayDeferments: true }],
  ["JSON", json, { indent: 1 }],
  ["JSON Lines", json, { plain: true, indent: 0 }],
  ["XML", xml, { indent: 0 }],
] as [string, typeof binary, { oneArchive?: boolean }][])("%s", (_, format, options) => {
  const encoded = () => encodeEach(format, messages(), Message, options);

  test("versions, names, shared objects and deferments load at every cut", async () => {
    const result = await atEveryCut(format, joined(await encoded()), Message, options);
    expect(result).toEqual({ values: messages() });
  });

  test("objects are shared between values only in one archive", async () => {
    const chunks = inChunks(joined(await encoded()), 1);
    const [first, second] = await all(decodeStream(format, chunks, Message, options));
    expect(first.shapes[3]).toBe(first.shapes[0]);
    expect(second.stop.next.next).toBe(second.stop);
    expect(second.shapes[0] === first.shapes[0]).toBe(!!options.oneArchive);
  });

  test("a value comes with its last byte, before another is asked for", async () => {
    const chunks = await encoded();
    const ends = chunks.map((_, index) => joined(chunks.slice(0, index + 1)));
    const length = (bytes) =>
      format.isText ? Buffer.from(bytes).toString("latin1").trimEnd().length : bytes.length;
    let given = 0;
    function* source() {
      for (const byte of inChunks(ends[2], 1)) yield (given++, byte);
    }
    const seen: number[] = [];
    for await (const _ of decodeStream(format, source(), Message, options)) seen.push(given);
    expect(seen).toEqual(ends.map(length));
  });

  test("an end inside a value is truncated, after the whole values", async () => {
    const [first, second] = await encoded();
    for (let length = 1; length < second.length - (format.isText ? 2 : 0); length++) {
      const chunks = [first, second.subarray(0, length)];
      const { values, error } = await outcome(format, chunks, Message, options);
      expect(values).toEqual(messages().slice(0, 1));
      expect([length, error.code, error.path.slice(0, 3)]).toEqual([length, "truncated", "[1]"]);
      expect(error.message).toContain(`the value begins at offset ${first.length}`);
    }
  });

  test("no values are an empty stream", async () => {
    const chunks = await all(encodeStream(format, [], Message, options));
    expect(await outcome(format, chunks, Message, options)).toEqual({ values: [] });
  });
});

describe("the bytes", () => {
  const circle = new Circle(7);
  const FIRST = "01000080 0600000000000000 436972636c65 01000080 03000000 07";

  test.each([
    ["an archive each", binary, {}, [FIRST, FIRST]],
    ["one archive", binary, { oneArchive: true }, [FIRST, "01000000 01000000"]],
    ["portable archives", portableBinary, {}, [`01${FIRST}`, `01${FIRST}`]],
    ["one portable", portableBinary, { oneArchive: true }, ["01", FIRST, "01000000 01000000"]],
  ])("of %s", async (_, format, options, digits) => {
    const chunks = digits.map(hex);
    expect(await all(encodeStream(format, [circle, circle], AnyShape, options))).toEqual(chunks);
    expect(await atEveryCut(format, joined(chunks), AnyShape, options)).toEqual({
      values: [circle, circle],
    });
  });

  test("of one portable archive begin with its byte order, before there is a value", async () => {
    const chunks = encodeStream(portableBinary, thenSilence([]), t.bytes, { oneArchive: true });
    expect((await chunks.next()).value).toEqual(hex("01"));
  });

  test("of portable archives may change their order", async () => {
    const { values } = await atEveryCut(portableBinary, hex("010100 000002 010300"), t.uint16);
    expect(values).toEqual([1, 2, 3]);
  });

  test("of text end in a newline", async () => {
    const text = async (chunks) => Buffer.concat(await all(chunks)).toString();
    const lines = { plain: true, indent: 0 };
    expect(await text(encodeStream(json, [[1], []], t.vector(t.int8), lines))).toBe("[1]\n[]\n");
    expect(await text(encodeStream(json, [1], t.int8, { name: "n" }))).toBe('{\n    "n": 1\n}\n');
    expect(await text(encodeStream(xml, [1], t.int8))).toBe(
      '<?xml version="1.0" encoding="utf-8"?>\n<cereal>\n\t<value0>1</value0>\n</cereal>\n\n',
    );
  });
});
