// React Native has no text codecs of its own, and programs add one of these.

const { TextEncoder, TextDecoder } = globalThis;
const texts = ["", "\ufeffé€😀", `\ufeff${"é€😀".repeat(9000)}`, "a".repeat(300)];

describe.each(["fast-text-encoding", "text-encoding"])("with %s", (polyfill) => {
  let cereal;
  beforeAll(() => {
    jest.resetModules();
    Object.assign(globalThis, { TextEncoder: undefined, TextDecoder: undefined });
    Object.assign(globalThis, jest.requireActual(polyfill));
    cereal = jest.requireActual("cereal-ts");
  });
  afterAll(() => Object.assign(globalThis, { TextEncoder, TextDecoder }));

  test("the polyfill is in use", () => {
    expect(new globalThis.TextEncoder().encodeInto).toBeUndefined();
  });

  test.each(["binary", "json", "xml", "nameValue"])("%s keeps strings", (name) => {
    const { t, [name]: format } = cereal;
    for (const type of [t.vector(t.string), t.dynamic()])
      expect(format.decode(format.encode(texts, type), type)).toEqual(texts);
  });

  test("bytes are UTF-8, and others are refused", () => {
    const { binary, t } = cereal;
    const bytes = binary.encode(texts[2], t.string);
    expect(Buffer.from(texts[2]).equals(bytes.subarray(8))).toBe(true);
    bytes[20_000] = 0xff;
    expect(() => binary.decode(bytes, t.string)).toThrow("not UTF-8");
  });
});
