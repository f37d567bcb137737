// Browsers have no Buffer, and so make their strings another way.

import { hex } from "../support/formats";

afterEach(() => jest.restoreAllMocks());

test("strings load without Node's Buffer", () => {
  const texts = Array.from({ length: 3000 }, (_, n) => (n % 7 ? `text ${n}` : `é€😀 ${n}`));
  const bytes = Buffer.concat([
    hex("b80b000000000000"),
    ...texts.flatMap((text) => [
      Uint8Array.of(Buffer.byteLength(text), 0, 0, 0, 0, 0, 0, 0),
      Buffer.from(text),
    ]),
  ]);
  const original = Object.getOwnPropertyDescriptor(globalThis, "Buffer");
  let cereal;
  try {
    delete globalThis.Buffer;
    jest.isolateModules(() => (cereal = jest.requireActual("cereal-ts")));
  } finally {
    Object.defineProperty(globalThis, "Buffer", original);
  }
  const { t, binary, json } = cereal;
  const decode = jest.spyOn(TextDecoder.prototype, "decode");
  expect(binary.decode(bytes, t.vector(t.string))).toEqual(texts);
  expect(decode).toHaveBeenCalled();
  expect(json.decode(JSON.stringify({ value0: texts }), t.vector(t.string))).toEqual(texts);
});

test.each([
  ["shared", () => new SharedArrayBuffer(1024)],
  ["resizable", () => new ArrayBuffer(1024, { maxByteLength: 2048 })],
])("strings load from a %s buffer, which a browser's TextDecoder refuses", (_, allocate) => {
  const { t, binary } = jest.requireActual("cereal-ts");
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
