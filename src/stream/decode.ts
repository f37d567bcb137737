import { typeOf } from "../core/class-type.js";
import type { FormatArchives } from "../core/format.js";
import type { TypeLike } from "../core/type.js";
import { BinaryReader } from "./binary-reader.js";
import { JsonBoundary } from "./json-boundary.js";
import { type OptionsFor, settingsOf } from "./options.js";
import { Pump } from "./pump.js";
import { type Items, opener } from "./source.js";
import { TextReader } from "./text-reader.js";
import { XmlBoundary } from "./xml-boundary.js";

/**
 * The values in a stream of bytes, such as a socket or the body of a response. Each is an archive of
 * its own, unless `oneArchive` is set. Leaving the loop releases the source.
 */
export function decodeStream<T, Options>(
  format: FormatArchives<never, Options>,
  chunks: Items<Uint8Array | ArrayBufferLike>,
  type: TypeLike<T>,
  options?: NoInfer<OptionsFor<Options>>,
): AsyncIterableIterator<T> {
  const settings = settingsOf(format, options);
  const { syntax } = settings;
  const reader =
    syntax === "binary"
      ? new BinaryReader(settings, typeOf(type))
      : new TextReader(
          settings,
          typeOf(type),
          new (syntax === "json" ? JsonBoundary : XmlBoundary)(),
        );
  return new Pump(opener(chunks, "bytes"), reader);
}
