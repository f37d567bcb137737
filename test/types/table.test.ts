import { binary, json, portableBinary, t } from "cereal-ts";
import { formats, hex, roundTrip } from "../support/formats";
import { typeTable } from "../support/type-table";

test("the table has a row for everything under t", () => {
  const covered = typeTable.map((row) => row.name.split(":")[0]);
  expect(Object.keys(t).filter((name) => !covered.includes(name))).toEqual([]);
});

describe.each(typeTable)("$name", ({ type, value, ...stored }) => {
  test("has its stored form in binary, portable binary and JSON", () => {
    for (const [format, form, options] of [
      [binary, hex(stored.hex)],
      [portableBinary, hex(`01 ${stored.hex}`)],
      [json, stored.json, { indent: 0 }],
    ] as const) {
      expect(format.encode(value, type, options)).toEqual(form);
      expect(format.decode(form, type)).toStrictEqual(value);
    }
  });

  test("comes back from every format", () => {
    for (const { name, format } of formats) {
      expect({ [name]: roundTrip(format, value, type) }).toStrictEqual({ [name]: value });
    }
    expect(roundTrip(portableBinary, value, type, { endianness: "big" })).toStrictEqual(value);
  });
});
