import {
  type ArchiveFormat,
  type FormatName,
  loadDocument,
  saveDocument,
} from "../../core/format.js";
import { MemorySink } from "../../core/io.js";
import {
  BinaryInputArchive,
  type BinaryInputOptions,
  PortableBinaryInputArchive,
} from "./input.js";
import {
  BinaryOutputArchive,
  type BinaryOutputOptions,
  PortableBinaryOutputArchive,
  type PortableBinaryOutputOptions,
} from "./output.js";
import { decode, encode } from "./reuse.js";

/** The smallest and fastest format. */
export const binary: ArchiveFormat<
  Uint8Array<ArrayBuffer>,
  BinaryOutputOptions,
  BinaryInputOptions,
  FormatName
> = {
  name: "binary",
  isText: false,
  Output: BinaryOutputArchive,
  Input: BinaryInputArchive,
  readsSources: true,
  tuned: {
    Input: BinaryInputArchive,
    Output: BinaryOutputArchive,
    save: (value, type, options) => encode(value as never, type, options),
    load: () => undefined,
  },
  encode,
  decode,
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
