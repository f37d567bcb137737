import {
  type ArchiveFormat,
  type FormatName,
  loadDocument,
  saveDocument,
} from "../../core/format.js";
import { MemorySink } from "../../core/io.js";
import type { OutputOptions } from "../../core/options.js";
import {
  BinaryInputArchive,
  type BinaryInputOptions,
  PortableBinaryInputArchive,
} from "./input.js";
import {
  BinaryOutputArchive,
  PortableBinaryOutputArchive,
  type PortableBinaryOutputOptions,
} from "./output.js";
import { LONGEST_COPIED, decodeReusing, encodeReusing } from "./reuse.js";

/** The smallest and fastest format. */
export const binary: ArchiveFormat<
  Uint8Array<ArrayBuffer>,
  OutputOptions,
  BinaryInputOptions,
  FormatName
> = {
  name: "binary",
  isText: false,
  Output: BinaryOutputArchive,
  Input: BinaryInputArchive,
  readsSources: true,
  encode(value, type, options) {
    if (!options) return encodeReusing(value, type);
    const sink = new MemorySink();
    saveDocument(new BinaryOutputArchive(sink, options), value, type, options);
    return sink.bytes();
  },
  decode: (input, type, options) =>
    !options && input instanceof Uint8Array && input.length > 0 && input.length <= LONGEST_COPIED
      ? decodeReusing(input, type)
      : loadDocument(new BinaryInputArchive(input, options), type, options),
};

/** Binary that records its byte order. */
export const portableBinary: ArchiveFormat<
  Uint8Array<ArrayBuffer>,
  PortableBinaryOutputOptions,
  BinaryInputOptions,
  FormatName
> = {
  name: "portableBinary",
  isText: false,
  Output: PortableBinaryOutputArchive,
  Input: PortableBinaryInputArchive,
  readsSources: true,
  encode(value, type, options) {
    const sink = new MemorySink();
    saveDocument(new PortableBinaryOutputArchive(sink, options), value, type, options);
    return sink.bytes();
  },
  decode: (input, type, options) =>
    loadDocument(new PortableBinaryInputArchive(input, options), type, options),
};
