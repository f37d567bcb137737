import fc from "fast-check";
import { isDeepStrictEqual } from "node:util";
import { formats, roundTrip } from "../support/formats";
import { typedValues } from "../support/random-types";
import { runs } from "../support/runs";

const names = ["a", "b", "value0", "data", "é", "__proto__", "constructor", "toString"];

test("random values of random types come back from every format", () => {
  const property = fc.property(typedValues(names), fc.boolean(), ([{ type }, value], isOdd) => {
    const options = isOdd ? { endianness: "big", indent: 0, unknownFields: "error" } : {};
    const altering = formats.filter(
      // Jest's own comparison is confused by keys named `constructor` and `__proto__`.
      ({ format }) => !isDeepStrictEqual(roundTrip(format, value, type, options), value),
    );
    expect(altering.map(({ name }) => name)).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: runs(400) });
});
