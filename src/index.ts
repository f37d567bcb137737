export * as t from "./types/index.js";

export { ArchiveError } from "./core/errors.js";
export { defineFormat } from "./core/format.js";
export { InputArchive } from "./core/input-archive.js";
export { MemorySink } from "./core/io.js";
export { OutputArchive } from "./core/output-archive.js";

export { binary, portableBinary } from "./archives/binary/index.js";
export { BinaryInputArchive, PortableBinaryInputArchive } from "./archives/binary/input.js";
export { BinaryOutputArchive, PortableBinaryOutputArchive } from "./archives/binary/output.js";
export { json } from "./archives/json/index.js";
export { JSONInputArchive } from "./archives/json/input.js";
export { JSONOutputArchive } from "./archives/json/output.js";
export { serializedSize } from "./archives/measure/serialized-size.js";
export { weightInBytes, weightReport } from "./archives/measure/weight.js";
export { nameValue } from "./archives/name-value/index.js";
export { NameValueInputArchive } from "./archives/name-value/input.js";
export { NameValueOutputArchive } from "./archives/name-value/output.js";
export { xml } from "./archives/xml/index.js";
export { XMLInputArchive } from "./archives/xml/input.js";
export { XMLOutputArchive } from "./archives/xml/output.js";

export * from "./edit/index.js";

export type { JSONInputOptions } from "./archives/json/input.js";
export type { BinaryInputOptions } from "./archives/binary/input.js";
export type { BinaryOutputOptions, PortableBinaryOutputOptions } from "./archives/binary/output.js";
export type { WeightReport } from "./archives/measure/weight.js";
export type { TextInputOptions } from "./archives/text/read/options.js";
export type { JSONOutputOptions } from "./archives/json/output.js";
export type { XMLInputOptions } from "./archives/xml/input.js";
export type { XMLOutputOptions } from "./archives/xml/output.js";
export type { ErrorCode } from "./core/errors.js";
export type { ArchiveFormat, Format } from "./core/format.js";
export type { SomeInputArchive } from "./core/input-archive.js";
export type { Sink, Source } from "./core/io.js";
export type { NumberKind } from "./core/number-kind.js";
export type { InputOptions, OutputOptions } from "./core/options.js";
export type { SomeOutputArchive } from "./core/output-archive.js";
export type { Archive, Type, TypeLike } from "./core/type.js";
export type { Polymorphic } from "./types/polymorphic.js";
