// Browsers have no Buffer, and so make their strings another way.

import { hex } from "../support/formats";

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
