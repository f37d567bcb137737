import { binary, t } from "cereal-ts";
import { hex } from "../support/formats";
import { judge, judgeCut } from "./judge";

const sample = (type) => ({ name: "", format: binary, type, options: {}, bytes: hex("0102") });
const byte = (hooks) => t.minimal(t.uint8, { save: (n) => n, load: (n) => n, ...hooks });

test("a value and a plain refusal are no faults", () => {
  expect(judge(sample(t.bool), hex("01"))).toEqual({ outcome: "loaded", value: true });
  expect(judge(sample(t.bool), hex("02"))).toEqual({ outcome: "refused", code: "out_of_range" });
});

test.each([
  ["a wrapped TypeError", { load: (n) => n.no.such }, "loading threw"],
  ["a wrapped RangeError", { load: (n) => new Array(-n) }, "loading threw"],
  ["a value that does not save", { load: (n) => -n }, "does not save"],
  ["a value that drifts", { load: (n) => n + 1 }, "changes"],
])("%s is a fault", (_name, hooks, reason) => {
  expect(judge(sample(byte(hooks)), hex("01"))).toEqual({
    outcome: "fault",
    reason: expect.stringContaining(reason),
  });
});

test("an invalid Date equals itself, and hides no other change", () => {
  const dated = (step) => byte({ load: (n) => [new Date(NaN), n + step], save: ([, n]) => n });
  expect(judge(sample(dated(0)), hex("01")).outcome).toBe("loaded");
  expect(judge(sample(dated(1)), hex("01")).outcome).toBe("fault");
});

test("a cut file that loads as another value is a fault", () => {
  const format = { ...binary, encode: (bytes) => bytes, decode: (bytes) => bytes };
  expect(judgeCut({ ...sample(t.bytes), format }, 1).outcome).toBe("fault");
});
