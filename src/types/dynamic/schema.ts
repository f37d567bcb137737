import type { Fault } from "../../core/description.js";
import { mismatch } from "../../core/errors.js";
import type { InputArchive } from "../../core/input-archive.js";
import { type Type, defineType } from "../../core/type.js";
import { isConverted } from "./converts.js";
import { checkUnchanged } from "./difference.js";
import { dynamic } from "./dynamic.js";
import { limitingHoles } from "./limits.js";
import { LenientOutline } from "./snapshot.js";
import {
  type Issue,
  type StandardSchema,
  keysOf,
  parse,
  refusal,
  validate,
} from "./standard-schema.js";
import { tagNamesIn } from "./tag-names.js";

/** Throws unless the value would load as itself. The schema gets a copy, which it may change. */
function checkOwnInput(standard: StandardSchema<unknown>, value: unknown): void {
  const before = new LenientOutline(value);
  const { value: output, issues } = validate(standard, before.copy());
  if (!issues) return checkUnchanged(before, new LenientOutline(output));
  const error = refusal(issues);
  if (!isConverted(standard, before, issues))
    throw error.hint("a schema that converts needs t.schema(schema, { encode })");
  error.code = "misuse";
  throw error.hint(
    "the schema converts this value, so give the way back: t.schema(schema, { encode })",
  );
}

function encodeWith<Output>(encode: (value: Output) => unknown, value: Output): unknown {
  try {
    return encode(value);
  } catch (thrown) {
    // `z.encode` validates, and throws its issues.
    const issues = (thrown as { issues?: Issue[] } | undefined)?.issues;
    throw Array.isArray(issues) ? refusal(issues) : thrown;
  }
}

/** What to store for a value. Throws unless that would load as the value. */
function inputFor<Output>(
  standard: StandardSchema<Output>,
  encode: (value: Output) => unknown,
  value: Output,
): unknown {
  const before = new LenientOutline(value);
  const input = encodeWith(encode, before.copy() as Output);
  const stored = new LenientOutline(input);
  const output = parse(standard, stored.copy()) as Output;
  checkUnchanged(before, new LenientOutline(output));
  // Only `encode` can see into an instance of the user's class.
  if (before.hasForeign) checkUnchanged(stored, new LenientOutline(encodeWith(encode, output)));
  return input;
}

/** Each try gets a copy, since a schema may change its input. */
function parseMending(
  standard: StandardSchema<unknown>,
  input: unknown,
  mend: (input: unknown, fault: Fault) => boolean,
): unknown {
  for (;;) {
    const { value, issues } = validate(standard, new LenientOutline(input).copy());
    if (!issues) return value;
    const error = refusal(issues);
    if (issues.length === 0 || !mend(input, { error, path: keysOf(issues[0]) }))
      throw error.hint("if the key is new, give it a default in the schema");
  }
}

/**
 * The output of a Standard Schema (zod, valibot, ArkType), stored as `t.dynamic` stores it. It is
 * validated on saving and on loading, and loads as what the schema returns. For a schema that
 * converts, `encode` turns its output back into its input, which is then what is stored.
 */
export function schema<Output>(
  standard: StandardSchema<Output>,
  options?: { readonly encode?: ((value: NoInfer<Output>) => unknown) | undefined },
): Type<Output> {
  if (typeof standard?.["~standard"]?.validate !== "function")
    throw mismatch("a Standard Schema, such as one of zod or valibot", standard, "misuse");
  const encode = options?.encode;
  if (encode !== undefined && typeof encode !== "function")
    throw mismatch("a function as encode", encode, "misuse");
  const stored = dynamic();

  function load(ar: InputArchive, mend?: (input: unknown, fault: Fault) => boolean): Output {
    const observer = ar.archiveObserver;
    const node = observer?.validated && ar.parsedTextAccess?.peekParsed();
    const input = limitingHoles(ar, () => stored.load(ar));
    const output = mend ? parseMending(standard, input, mend) : parse(standard, input);
    if (node) observer.validated!(node, encode ? undefined : output);
    return output as Output;
  }

  function inputOf(value: unknown): unknown {
    try {
      return encode ? encode(value as Output) : value;
    } catch {
      return undefined;
    }
  }

  let tags: string[] | undefined;
  return defineType<Output>({
    name: stored.name,
    minBytes: stored.minBytes,
    description: {
      kind: "schema",
      stored,
      inputOf,
      loadMending: load,
      tagNames: () => (tags ??= tagNamesIn(standard)),
    },
    save(ar, value) {
      if (!encode) checkOwnInput(standard, value);
      const input = encode ? inputFor(standard, encode, value) : value;
      limitingHoles(ar, () => stored.save(ar, input));
    },
    load: (ar) => load(ar),
  });
}
