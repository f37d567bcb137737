// Browsers have no Buffer, and so make their strings another way.

import fc from "fast-check";
import { hex } from "../support/formats";
import { runs } from "../support/runs";

afterEach(() => jest.restoreAllMocks());

function withoutBuffer() {
  const original = Object.getOwnPropertyDescriptor(globalThis, "Buffer");
  let cereal;
  try {
    delete globalThis.Buffer;
    jest.isolateModules(() => (cereal = jest.requireActual("cereal-ts")));
  } finally {
    Object.defineProperty(globalThis, "Buffer", original);
  }
  return cereal;
}

test("strings load without Node's Buffer", () => {
  const texts = Array.from({ length: 3000 }, (_, n) =>
    (n % 7 ? `text ${n}` : `é€😀 ${n}`).repeat(n % 9),
  );
  const bytes = Buffer.concat([
    hex("b80b000000000000"),
    ...texts.flatMap((text) => [
      Uint8Array.of(Buffer.byteLength(text), 0, 0, 0, 0, 0, 0, 0),
      Buffer.from(text),
    ]),
  ]);
  const { t, binary, json } = withoutBuffer();
  const decode = jest.spyOn(TextDecoder.prototype, "decode");
  expect(binary.decode(bytes, t.vector(t.string))).toEqual(texts);
  expect(decode).toHaveBeenCalled();
  expect(json.decode(JSON.stringify({ value0: texts }), t.vector(t.string))).toEqual(texts);
});

test.each([
  ["shared", () => new SharedArrayBuffer(1024)],
  ["resizable", () => new ArrayBuffer(1024, { maxByteLength: 2048 })],
])("strings load from a %s buffer, which a browser's TextDecoder refuses", (_, allocate) => {
  const { t, binary } = withoutBuffer();
  const buffer = allocate();
  const { decode } = TextDecoder.prototype;
  const spy = jest.spyOn(TextDecoder.prototype, "decode").mockImplementation(function (input) {
    if (input.buffer === buffer) throw new TypeError("refused");
    return decode.call(this, input);
  });
  const bytes = new Uint8Array(buffer, 0, 8 + 258);
  bytes.set([2, 1, 0, 0, 0, 0, 0, 0, ...Buffer.from("é".repeat(129))]);
  expect(binary.decode(bytes, t.string)).toBe("é".repeat(129));
  expect(spy).toHaveBeenCalled();
});

test("any bytes give the string or the refusal that TextDecoder does", () => {
  const strict = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const edges = fc.constantFrom(
    0x41,
    0x80,
    0x8f,
    0x90,
    0x9f,
    0xa0,
    0xbd,
    0xbf,
    0xc1,
    0xc2,
    0xe0,
    0xed,
    0xef,
    0xf0,
    0xf4,
    0xf5,
    0xf8,
    0xff,
  );
  const valid = fc.string({ unit: "binary", maxLength: 3 }).map((text) => [...Buffer.from(text)]);
  const pieces = fc.array(fc.oneof(valid, fc.array(edges, { maxLength: 4 })), { maxLength: 2 });
  const attempt = (action) => {
    try {
      return action();
    } catch {
      return "refused";
    }
  };
  for (const { t, binary } of [jest.requireActual("cereal-ts"), withoutBuffer()]) {
    const property = fc.property(
      fc.constantFrom("", "é".repeat(150), "a".repeat(300)),
      pieces,
      (start, pieces) => {
        const text = Buffer.concat([Buffer.from(start), Buffer.from(pieces.flat())]);
        // The byte after the string would complete a character that is cut short.
        const bytes = Buffer.concat([
          Uint8Array.of(text.length, text.length >> 8, 0, 0, 0, 0, 0, 0),
          text,
          Uint8Array.of(0x80),
        ]);
        expect(attempt(() => binary.decode(bytes, t.pair(t.string, t.uint8))[0])).toBe(
          attempt(() => strict.decode(text)),
        );
      },
    );
    fc.assert(property, { seed: 8, numRuns: runs(4000) });
  }
});
