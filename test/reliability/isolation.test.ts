// Archives reuse buffers. None may see the data of another, however their work interleaves.

import { MemorySink, t } from "cereal-ts";
import { errorOf, formats, roundTrip } from "../support/formats";

const lines = (word, count) => Array.from({ length: count }, (_, index) => `${word} ${index}`);
const Lines = t.vector(t.string);

describe.each(formats)("$name", ({ format, Output, Input }) => {
  test.each(formats)("is undisturbed by a hook that runs $name for each item", (inner) => {
    const nested = t.minimal(t.bytes, {
      save: (texts) => Buffer.from(inner.format.encode(texts, Lines)),
      load: (bytes) => inner.format.decode(bytes, Lines),
    });
    const rows = lines("outer", 300).map((text, index) => [
      text,
      lines(`inner é ${index}`, index === 150 ? 5000 : 2),
      text,
    ]);
    expect(roundTrip(format, rows, t.vector(t.tuple(t.string, nested, t.string)))).toEqual(rows);
  });

  test("carries on after an archive inside a hook has failed", () => {
    const codes = [];
    const fail = (text) => {
      codes.push(errorOf(() => format.encode(["lost", 1], Lines)).code);
      codes.push(errorOf(() => format.decode(new Uint8Array(0), Lines)).code);
      return text;
    };
    const type = t.tuple(t.string, t.minimal(t.string, { save: fail, load: fail }), t.string);
    expect(roundTrip(format, ["a", "b", "c"], type)).toEqual(["a", "b", "c"]);
    expect(codes).toEqual(["wrong_type", "truncated", "wrong_type", "truncated"]);
  });

  test("two archives may be open at once and take turns", () => {
    const texts = [lines("left", 5000), lines("right", 5000)];
    const sinks = [new MemorySink(), new MemorySink()];
    const outputs = sinks.map((sink) => new Output(sink));
    for (let n = 0; n < 5000; n++) outputs.forEach((ar, i) => ar.save(null, texts[i][n], t.string));
    outputs.forEach((ar) => ar.close());

    const inputs = sinks.map((sink) => new Input(sink.bytes()));
    const loaded = [[], []];
    for (let n = 0; n < 5000; n++)
      inputs.forEach((ar, i) => loaded[i].push(ar.load(null, t.string)));
    expect(loaded).toEqual(texts);
  });

  test.each(["close", "abort"])("after %s, an archive cannot write into the next one", (end) => {
    const earlier = new Output(new MemorySink()).save(null, "earlier", t.string);
    earlier[end]();
    const sink = new MemorySink();
    const later = new Output(sink).save(null, "later", t.string);
    expect(errorOf(() => earlier.save(null, "stray", t.string)).code).toBe("misuse");
    expect(errorOf(() => earlier.writeString("stray")).code).toBe("misuse");
    earlier.close();
    format.encode("another", t.string);
    later.close();
    expect(format.decode(sink.bytes(), t.string)).toBe("later");
  });

  test("an archive that is aborted from onProgress cannot write into the next one", () => {
    const sink = new MemorySink();
    let later;
    const onProgress = () => {
      earlier.abort();
      later ??= new Output(sink).save(null, 42, t.int32);
    };
    const earlier = new Output(new MemorySink(), { onProgress });
    const save = () => earlier.save(null, Array(50_000).fill(7), t.vector(t.int32));
    expect(errorOf(save).code).toBe("misuse");
    later.close();
    expect(format.decode(sink.bytes(), t.int32)).toBe(42);
  });

  test("an array whose buffer was transferred does not pass for an empty one", () => {
    const { port1 } = new MessageChannel();
    const detached = new Uint8Array(4);
    port1.postMessage(null, [detached.buffer]);
    port1.close();
    for (const action of [
      () => format.encode(detached, t.bytes),
      () => format.encode(detached, t.typedArray(Uint8Array)),
      () => format.decode(detached, t.uint8),
    ])
      expect(errorOf(action).message).toContain("is detached");
  });

  test("a save shows nothing of the one before it, even in padding", () => {
    const type = t.tuple(t.longDouble, t.bitset(9), t.string, t.uint64AsNumber);
    const saveAfter = (filler) => {
      format.encode(new Uint8Array(5000).fill(filler), t.bytes);
      return format.encode([1, 1n, "a", 1], type);
    };
    expect(saveAfter(0xff)).toEqual(saveAfter(0));
  });

  test.each([3, 100_000])("%i loaded bytes do not alias an input that holds only them", (size) => {
    for (const type of [t.bytes, t.typedArray(Uint8Array), t.binaryData(size)]) {
      const input = new Uint8Array(Buffer.from(format.encode(new Uint8Array(size).fill(7), type)));
      const loaded = format.decode(input, type);
      input.fill(0);
      expect([loaded.buffer.byteLength, ...new Set(loaded)]).toEqual([size, 7]);
    }
  });

  test("input may lie in shared memory", () => {
    const texts = ["short", "é", "é".repeat(100), "a".repeat(5000)];
    const stored = Buffer.from(format.encode(texts, Lines));
    const shared = new Uint8Array(new SharedArrayBuffer(stored.length + 1), 1);
    shared.set(stored);
    expect(format.decode(shared, Lines)).toEqual(texts);
  });
});
