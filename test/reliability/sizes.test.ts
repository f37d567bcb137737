import { binary, portableBinary, t } from "cereal-ts";
import { expectError, hex, roundTrip } from "../support/formats";
import { refusal, smallHeap } from "./small-heap";

const run = smallHeap();

describe("under a 256 MB heap", () => {
  test.each([2n ** 27n, 2n ** 32n - 1n, 2n ** 32n, 2n ** 53n, 2n ** 64n - 1n].map(String))(
    "a size tag of %s allocates nothing",
    (size) => {
      expect(run("sizeTag", size)).toEqual({
        string: "truncated",
        bytes: "truncated",
        typedArray: "truncated",
        vector: "truncated",
        record: "truncated",
        // These could all be elements that take no bytes.
        classes: "limit",
        empties: "limit",
        set: "limit",
        map: "limit",
        hook: "limit",
      });
    },
  );

  test("a million elements that take no bytes load", () => {
    expect(run("empties", [1_000_000])).toEqual([1_000_000]);
  });

  test("the budget for them is one for the whole archive", () => {
    const overBudget = refusal("limit", "maxEmptyElements (1000000)");
    expect(run("empties", [1_000_100])).toEqual(overBudget);
    expect(run("empties", Array(1000).fill(900_000))).toEqual(overBudget);
  });

  test("nested size tags cannot each claim the same input", () => {
    expect(run("nestedClaims", 60_000)).toEqual(refusal("limit", "size tags count"));
  });
});

describe("maxEmptyElements", () => {
  const empties = t.vector(t.struct({}));

  test("allows that many elements beyond one for each byte, on saving and loading alike", () => {
    const options = { maxEmptyElements: 10 };
    expect(binary.encode(Array(18).fill({}), empties, options)).toEqual(hex("1200000000000000"));
    expect(binary.decode(hex("1200000000000000"), empties, options)).toHaveLength(18);
    const reason = "19 elements in 8 bytes, more than maxEmptyElements (10)";
    expectError(() => binary.encode(Array(19).fill({}), empties, options), "limit", reason);
    const load = () => binary.decode(hex("1300000000000000"), empties, options);
    expect(expectError(load, "limit", reason).offset).toBe(0);
  });

  test.each([binary, portableBinary])(
    "at 0 still admits elements of one byte in $name",
    (format) => {
      const rows = Array(50).fill(Array(50).fill(true));
      const type = t.vector(t.vector(t.bool));
      expect(roundTrip(format, rows, type, { maxEmptyElements: 0 })).toEqual(rows);
    },
  );
});
