import { binary, portableBinary, t } from "cereal-ts";
import { errorOf, expectError, hex } from "../../support/formats";
import { layouts, sourceOf } from "./layouts";

const Player = t.struct({ id: t.uint16, name: t.string, flags: t.vector(t.bool), hp: t.float64 });

describe.each(layouts)("$name", ({ decode, file, number, sized, sizeTag, headerSize }) => {
  const record = (flags = "0100") =>
    Buffer.concat([number("0007"), sized("Ada"), sizeTag(2), hex(flags), Buffer.alloc(8)]);

  describe.each([
    ["bytes", (bytes) => bytes],
    ["a source", sourceOf],
  ])("from %s", (_name, inputOf) => {
    test.each([
      { path: "id", from: 0, to: 2 },
      { path: "name", from: 2, to: 13 },
      { path: "flags", from: 13, to: 23 },
      { path: "hp", from: 23, to: 31 },
    ])("a cut within $path is placed at its start", ({ path, from, to }) => {
      for (let length = from; length < to; length++) {
        // The rest is still there in the buffer, behind the view.
        const input = inputOf(file(record()).subarray(0, headerSize + length));
        expect(errorOf(() => decode(input, Player))).toMatchObject({
          code: "truncated",
          path,
          offset: headerSize + from,
        });
      }
    });

    test.each([true, false])("damage far in has its place (generateCode: %p)", (generateCode) => {
      const records = Array(5000).fill(record());
      const stored = file(sizeTag(5000), ...records.with(4321, record("0109")));
      const error = errorOf(() => decode(inputOf(stored), t.vector(Player), { generateCode }));
      const offset = headerSize + 8 + 4321 * 31 + 22;
      expect(error).toMatchObject({ code: "out_of_range", path: "[4321].flags[1]", offset });
      expect(error.message).toContain(`(offset ${offset})`);
      expect(error.line).toBeUndefined();
    });

    test.each([2, 200_000])("%i bytes left over are refused, even zeros", (count) => {
      const load = () => decode(inputOf(file(record(), Buffer.alloc(count))), Player);
      const error = expectError(load, "malformed", `${count} bytes are left over`);
      expect(error.offset).toBe(headerSize + 31);
    });

    test("an empty input is called empty", () => {
      expectError(() => decode(inputOf(hex("")), Player), "truncated", "the input is empty");
    });

    test.each([
      ["json", '{\n    "value0": {\n        "id": 7\n    }\n}'],
      ["json", '\ufeff{"value0":{"id":7}}'],
      ["xml", '<?xml version="1.0" encoding="utf-8"?>\n<cereal/>'],
      ["xml", "\n<cereal><value0/></cereal>"],
      ["nameValue", "value0 =\n{\n    id = 7\n}\n"],
      ["nameValue", "# Saved game\nid = 7\n"],
    ])("a file in %s is named as such (%#)", (name, text) => {
      const { message } = errorOf(() => decode(inputOf(Buffer.from(text)), Player));
      expect(message).toContain(`looks like the ${name} format`);
    });

    test("damaged binary is not taken for text", () => {
      const { message } = errorOf(() => decode(inputOf(file(record("3c61"))), Player));
      expect(message).not.toContain("looks like");
    });
  });

  test.each([["text"], [null], [[1, 2]], [new Uint16Array(2)], [{ size: 1 }]])(
    "%p is no input",
    (input) => void expectError(() => decode(input, t.uint8), "misuse", "a Uint8Array or a source"),
  );
});

test("binary is refused as portable binary by its first byte", () => {
  const load = () => portableBinary.decode(hex("07000000"), t.int32);
  expect(expectError(load, "out_of_range", "begins with its byte order").offset).toBe(0);
});

test("portable binary is refused as binary by the byte that is left over", () => {
  expectError(() => binary.decode(hex("01 07000000"), t.int32), "malformed", "type and format");
});
