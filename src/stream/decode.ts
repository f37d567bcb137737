import { typeOf } from "../core/class-type.js";
import { type FormatArchives, decodeBytes } from "../core/format.js";
import type { TypeLike } from "../core/type.js";
import { BinaryChunkReader } from "./binary-reader.js";
import type { ChunkReader } from "./chunk-reader.js";
import { type OptionsFor, type StreamSettings, settingsOf } from "./options.js";
import { Pump } from "./pump.js";
import { type Items, opener } from "./source.js";
import { TextReader } from "./text-reader.js";

/** @internal */
export function readerFor<T>(settings: StreamSettings, given: TypeLike<T>): ChunkReader<T> {
  const { format, syntax, options } = settings;
  const type = typeOf(given);
  return syntax === "binary"
    ? new BinaryChunkReader(settings, type)
    : new TextReader(settings, (document) => decodeBytes(format, document, type, options));
}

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
  return new Pump(opener(chunks, "bytes"), readerFor(settingsOf(format, options), type));
}
