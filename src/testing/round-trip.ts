import { binary, portableBinary } from "../archives/binary/index.js";
import { json } from "../archives/json/index.js";
import { nameValue } from "../archives/name-value/index.js";
import { xml } from "../archives/xml/index.js";
import { misuse } from "../core/errors.js";
import type { InputOptions, OutputOptions } from "../core/options.js";
import type { TypeLike } from "../core/type.js";
import { type CompareOptions, type Difference, findDifference } from "./compare.js";
import { failure, orFail } from "./failure.js";

/** Any format, a user's too. */
interface SomeFormat {
  readonly name: string;
  encode(value: never, type: never, options?: object): unknown;
  decode(input: never, type: never, options?: object): unknown;
}

export interface RoundTripOptions extends CompareOptions, OutputOptions, InputOptions {
  /** The formats to try. Default: all that are built in, and plain JSON. */
  formats?: readonly SomeFormat[];
}

const plainJson: SomeFormat = {
  name: "plain json",
  encode: (value, type, options) => json.encode(value, type, { ...options, plain: true }),
  decode: (input, type, options) => json.decode(input, type, { ...options, plain: true }),
};

function adviceFor({ cause, property }: Difference): string {
  if (cause === "rounding") return "t.float32 rounds; use t.float64, or Math.fround the value";
  const fix =
    cause === "sharing" ? "declare both as t.shared" : "check that it is saved and loaded";
  return property ? `${fix}, or set ignore: [${JSON.stringify(property)}]` : fix;
}

/** Saves and loads `value` in every format, and throws an `AssertionError` if it comes back changed. */
export function assertRoundTrip<T>(
  value: NoInfer<T>,
  type: TypeLike<T>,
  options: RoundTripOptions = {},
): void {
  const { formats = [binary, portableBinary, json, plainJson, xml, nameValue] } = options;
  if (formats.length === 0) throw misuse("formats is empty, so nothing would be checked");
  formats.forEach((format: SomeFormat, index) => {
    const saved = orFail(`the value does not save as ${format.name}`, () =>
      format.encode(value as never, type as never, options),
    );
    const loaded = orFail(`the value does not load from ${format.name}`, () =>
      format.decode(saved as never, type as never, options),
    );
    // Getters wait for the last format: a cache that one fills would differ in the next.
    const difference = findDifference(value, loaded, options, index === formats.length - 1);
    if (!difference) return;
    throw failure(`${difference.text} after loading from ${format.name}; ${adviceFor(difference)}`);
  });
}
