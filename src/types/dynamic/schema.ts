import { ArchiveError, isObject, mismatch, misuse } from "../../core/errors.js";
import { type Type, defineType } from "../../core/type.js";
import { ClassList } from "./classes.js";
import { checkUnchanged } from "./difference.js";
import { dynamic } from "./dynamic.js";
import { limitingHoles } from "./limits.js";

/** What is needed here of a Standard Schema, which zod, valibot and ArkType all implement. */
export interface StandardSchema<Output> {
  readonly "~standard": {
    readonly version: 1;
    readonly validate: (value: unknown) => unknown;
    readonly types?: { readonly output: Output } | undefined;
  };
}

interface Issue {
  readonly message: string;
  readonly path?: readonly unknown[] | undefined;
}

interface Result {
  readonly value?: unknown;
  readonly issues?: readonly Issue[] | undefined;
  readonly then?: Promise<unknown>["then"];
}

function refusal(issues: readonly Issue[]): ArchiveError {
  const { message = "the schema refuses this value", path = [] } = issues[0] ?? {};
  const more = issues.length > 1 ? ` (and ${issues.length - 1} more)` : "";
  const error = new ArchiveError("wrong_type", message + more);
  for (const segment of [...path].reverse()) {
    const key = isObject(segment) && "key" in segment ? segment.key : segment;
    error.within(typeof key === "number" || typeof key === "string" ? key : undefined);
  }
  return error;
}

function validate(given: StandardSchema<unknown>, value: unknown): unknown {
  const result = given["~standard"].validate(value) as Result;
  if (typeof result.then === "function") {
    // Nobody waits for it, and an unhandled rejection would end the process.
    result.then(undefined, () => {});
    throw misuse("the schema is asynchronous, and archives are not; check that part separately");
  }
  if (result.issues) throw refusal(result.issues);
  return result.value;
}

/**
 * The output of a Standard Schema (zod, valibot, ArkType), stored as `t.dynamic` stores it. It is
 * validated on saving and on loading, and loads as what the schema returns.
 */
export function schema<Output>(standard: StandardSchema<Output>): Type<Output> {
  if (typeof standard?.["~standard"]?.validate !== "function")
    throw mismatch("a Standard Schema, such as one of zod or valibot", standard, "misuse");
  const stored = dynamic();
  const classes = new ClassList({});
  return defineType<Output>({
    name: stored.name,
    minBytes: stored.minBytes,
    save(ar, value) {
      checkUnchanged(value, validate(standard, value), classes);
      limitingHoles(ar, () => stored.save(ar, value));
    },
    load(ar) {
      const value = limitingHoles(ar, () => stored.load(ar));
      return validate(standard, value) as Output;
    },
  });
}
