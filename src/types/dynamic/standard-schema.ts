// Runs a validator of zod, valibot or ArkType, and turns its complaints into errors.

import { ArchiveError, isObject, misuse, toArchiveError } from "../../core/errors.js";

/** What is needed here of a Standard Schema, which zod, valibot and ArkType all implement. */
export interface StandardSchema<Output> {
  readonly "~standard": {
    readonly version: 1;
    readonly validate: (value: unknown) => unknown;
    readonly types?: { readonly output: Output } | undefined;
  };
}

export interface Issue {
  readonly message: string;
  readonly path?: readonly unknown[] | undefined;
}

interface Result {
  readonly value?: unknown;
  readonly issues?: readonly Issue[] | undefined;
  readonly then?: Promise<unknown>["then"];
}

export function keysOf({ path = [] }: Issue): unknown[] {
  return Array.from(path, (step) => (isObject(step) && "key" in step ? step.key : step));
}

export function refusal(issues: readonly Issue[]): ArchiveError {
  const [first = { message: "the schema refuses this value" }] = issues;
  const more = issues.length > 1 ? ` (and ${issues.length - 1} more)` : "";
  const error = new ArchiveError("wrong_type", first.message + more);
  for (const key of keysOf(first).reverse())
    error.within(typeof key === "number" || typeof key === "string" ? key : undefined);
  return error;
}

/** zod answers with a promise when a check throws, too. Its own `safeParse` shows which it was. */
function rethrowFromZod(schema: object, input: unknown): void {
  try {
    (schema as { safeParse?(input: unknown): unknown }).safeParse?.(input);
  } catch (thrown) {
    if (!/synchronous parse/i.test(String(thrown))) throw thrown;
  }
}

/** A check that throws has met a value that it was not written for, and so refuses it. */
export function validate(schema: StandardSchema<unknown>, input: unknown): Result {
  try {
    const result = schema["~standard"].validate(input) as Result;
    if (typeof result.then !== "function") return result;
    // Nobody waits for it, and an unhandled rejection would end the process.
    result.then(undefined, () => {});
    rethrowFromZod(schema, input);
  } catch (thrown) {
    throw toArchiveError(thrown, "wrong_type");
  }
  throw misuse("the schema is asynchronous, and archives are not; check that part separately");
}

export function parse(schema: StandardSchema<unknown>, input: unknown): unknown {
  const { value, issues } = validate(schema, input);
  if (issues) throw refusal(issues);
  return value;
}
