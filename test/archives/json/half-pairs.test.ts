import { json, t } from "cereal-ts";
import { expectError } from "../../support/formats";

const plain = { plain: true, indent: 0 };
const half = "hi 😀".slice(0, 4);

test.each([half, "\ude00\ud83d", '\ud83d😀\ude00é"', `${"é".repeat(70_000)}\ud800\ufeff`])(
  "plain JSON keeps half a surrogate pair as JSON.stringify does (%#)",
  (text) => {
    const cases = [
      [text, t.string],
      [{ [text]: [text] }, t.record(t.vector(t.string))],
    ];
    for (const [value, type] of cases) {
      expect(json.encode(value, type, plain)).toBe(JSON.stringify(value));
      expect(json.decode(JSON.stringify(value), type, plain)).toEqual(value);
    }
  },
);

test("so it does in another encoding, and once the type is hot", () => {
  const options = { ...plain, stringEncoding: "windows-1252" };
  expect(json.encode("é\ud83d", t.string, options)).toBe('"é\\ud83d"');
  expect(json.decode(Buffer.from('"é\\ud83d"', "latin1"), t.string, options)).toBe("é\ud83d");
  const Note = t.struct({ text: t.string });
  for (let count = 0; count < 300; count++)
    expect(json.decode(json.encode({ text: half }, Note, plain), Note, plain).text).toBe(half);
});

test("loneSurrogates still decides, and JSON for C++ refuses", () => {
  expect(json.encode(half, t.string, { ...plain, loneSurrogates: "replace" })).toBe('"hi \ufffd"');
  expectError(() => json.encode(half, t.string, { ...plain, loneSurrogates: "error" }), "encoding");
  expectError(() => json.encode(half, t.string), "encoding");
  expectError(() => json.decode('{"s":"\\ud83d"}', t.string), "encoding");
});
