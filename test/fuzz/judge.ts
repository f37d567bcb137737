import { ArchiveError } from "cereal-ts";
import { inspect, isDeepStrictEqual } from "node:util";
import type { Sample } from "./corpus";

export type Verdict =
  | { outcome: "loaded"; value: unknown }
  | { outcome: "refused"; code: string }
  | { outcome: "fault"; reason: string };

export const fault = (reason: string): Verdict => ({ outcome: "fault", reason });

/** Whether this is a slip of ours, bare or wrapped. The samples' hooks throw nothing themselves. */
export function isCrash(error: unknown): boolean {
  if (!(error instanceof ArchiveError)) return true;
  // TextDecoder reports bad bytes and unknown encodings as a TypeError and a RangeError.
  if (error.code === "encoding") return false;
  return ["hook", "misuse", "io"].includes(error.code) || error.cause !== undefined;
}

/** One fixture has a hook that is itself lossy: its `parseInt` makes "-0" and Infinity of some text. */
function comparable(sampleName: string, value: unknown): unknown {
  return sampleName.startsWith("hooks.") ? { ...(value as object), minimal: 0 } : value;
}

/** To Node 20 no invalid Date equals another, so where one occurs, the printed forms decide. */
export function isSame(a: unknown, b: unknown): boolean {
  if (isDeepStrictEqual(a, b)) return true;
  const whole = { depth: null, maxArrayLength: null, maxStringLength: null };
  const printed = inspect(a, whole);
  return printed.includes("Invalid Date") && printed === inspect(b, whole);
}

/** Damaged input must be refused with an ArchiveError, or give a value that saves and loads. */
export function judge({ name, format, type, options }: Sample, input: Uint8Array): Verdict {
  let value: unknown;
  try {
    value = format.decode(input, type, options);
  } catch (error) {
    if (isCrash(error)) return fault(`loading threw ${error}`);
    return { outcome: "refused", code: (error as ArchiveError).code };
  }
  const exact = { ...options, precision: undefined };
  try {
    const again = format.decode(format.encode(value, type, exact), type, exact);
    if (!isSame(comparable(name, again), comparable(name, value))) {
      return fault("what loaded changes when it is saved");
    }
  } catch (error) {
    return fault(`what loaded does not save and load again: ${error}`);
  }
  return { outcome: "loaded", value };
}

/** As `judge`, and the start of a file must not pass for a file with another value. */
export function judgeCut(sample: Sample, length: number): Verdict {
  const input = sample.bytes.subarray(0, length);
  const verdict = judge(sample, input);
  if (verdict.outcome !== "loaded") return verdict;
  // Name = value has no end mark, so the start of a number at the root is a number too.
  const endsInNumber = /(^|\n)\w+ = [\d.e+-]+$/.test(Buffer.from(input).toString());
  if (sample.format.name === "nameValue" && endsInNumber) return verdict;
  return isDeepStrictEqual(verdict, judge(sample, sample.bytes))
    ? verdict
    : fault("a cut file loads as another value");
}
