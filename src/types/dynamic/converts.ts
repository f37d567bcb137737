// A schema that turns "3" into 3 refuses 3, just as it refuses a wrong value. A Standard Schema does
// not say that it converts, so the only proof is an input that it turns into the refused value.

import type { Fields } from "../../core/fields.js";
import { checkUnchanged } from "./difference.js";
import { LenientOutline } from "./snapshot.js";
import { type Issue, type StandardSchema, keysOf, validate } from "./standard-schema.js";

/** The forms that values are usually converted from. */
const USUAL_INPUTS: readonly ((output: unknown) => unknown)[] = [
  (output) => (output instanceof Date ? output.toISOString() : String(output)),
  Number,
  (output) => JSON.stringify(output),
  (output) => Array.from(output as Iterable<unknown>),
];

/** Whether the schema gives `value` once the parts that it refused are put in a usual form. */
export function isConverted(
  schema: StandardSchema<unknown>,
  value: LenientOutline,
  issues: readonly Issue[],
): boolean {
  const original: Fields = { root: value.copy() };
  const input: Fields = { root: value.copy() };
  try {
    for (const toInput of USUAL_INPUTS) {
      for (const issue of issues) {
        const keys = ["root", ...keysOf(issue)] as string[];
        const last = keys.pop()!;
        const [from, to] = [original, input].map((root) => keys.reduce(ownField, root));
        to[last] = toInput(ownField(from, last));
      }
      const result = validate(schema, new LenientOutline(input.root).copy());
      if (!result.issues) {
        checkUnchanged(value, new LenientOutline(result.value));
        return true;
      }
      issues = result.issues;
    }
  } catch {
    // The guess was wrong, which proves nothing.
  }
  return false;
}

function ownField(holder: Fields, key: string): Fields {
  if (!Object.hasOwn(holder, key)) throw new RangeError(key);
  return holder[key] as Fields;
}
