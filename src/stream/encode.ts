import { typeOf } from "../core/class-type.js";
import type { FormatArchives } from "../core/format.js";
import type { Saved, TypeLike } from "../core/type.js";
import { type OptionsFor, settingsOf } from "./options.js";
import { Pump } from "./pump.js";
import { type Items, opener } from "./source.js";
import { ValueWriter } from "./value-writer.js";

/**
 * The bytes of some values, one chunk for each, made as they are asked for. Each value is an archive
 * of its own, unless `oneArchive` is set. Text ends each with a newline.
 */
export function encodeStream<T, Options>(
  format: FormatArchives<Options, never>,
  values: Items<Saved<T>>,
  type: TypeLike<T>,
  options?: NoInfer<OptionsFor<Options>>,
): AsyncIterableIterator<Uint8Array<ArrayBuffer>> {
  const writer = new ValueWriter<T>(settingsOf(format, options), typeOf(type));
  return new Pump(opener(values, "values"), writer);
}
