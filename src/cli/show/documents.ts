// A file that is not one document may be many in a row, as a stream writes them.

import { ArchiveError } from "../../core/errors.js";
import type { FormatName } from "../../core/format.js";
import type { ChunkReader } from "../../stream/chunk-reader.js";
import { readerFor } from "../../stream/decode.js";
import { type StreamSettings, settingsOf } from "../../stream/options.js";
import { NO_VALUE } from "../../stream/stage.js";
import { TextReader } from "../../stream/text-reader.js";
import { MAX_DEPTH } from "../depth.js";
import { type InputFile, mayBePortable } from "../files.js";
import { FORMATS, isText } from "../formats.js";
import { readSample } from "../sample/read.js";
import type { TypesModule } from "../types-module.js";
import { treeOfSample } from "./from-items.js";
import { treeOfValue } from "./from-value.js";
import type { Branch, Limits, TreeNode } from "./tree.js";

export interface Documents {
  /** The list of those that are whole. */
  readonly tree: Branch;
  readonly failure: ArchiveError | undefined;
}

function settingsFor(format: FormatName, options: object): StreamSettings {
  return settingsOf(FORMATS[format], { ...options, maxMessageSize: Infinity });
}

/** Keeps only the documents that can be shown: the first ones, and the last. */
function readAll<T>(
  reader: ChunkReader<T>,
  bytes: Uint8Array,
  { items }: Limits,
  treeOf: (value: T) => TreeNode,
): Documents {
  const kept: T[] = [];
  let size = 0;
  let failure: ArchiveError | undefined;
  try {
    reader.push(bytes);
    reader.end(false);
    for (let value; (value = reader.read()) !== NO_VALUE;) kept[Math.min(size++, items)] = value;
    reader.expectEnd();
  } catch (error) {
    if (!(error instanceof ArchiveError)) throw error;
    failure = error;
  }
  const at: Branch["at"] = (index) => [undefined, treeOf(kept[Math.min(index, items)])];
  return { tree: { title: "documents", isList: true, size, identity: kept, at }, failure };
}

/** With no types. `undefined` if the file does not begin with a whole document. */
export function sampledDocuments(
  { label, bytes, format }: InputFile,
  options: object,
  limits: Limits,
): Documents | undefined {
  if (format !== "json" && format !== "xml") return undefined;
  const reader = new TextReader(settingsFor(format, options), (document) =>
    readSample(label, document, format, { maxDepth: MAX_DEPTH, ...options }),
  );
  const documents = readAll(reader, bytes, limits, (sample) => treeOfSample(sample, limits));
  return documents.tree.size > 0 ? documents : undefined;
}

/** With types. `undefined` if the file is more likely one document that does not fit them. */
export function loadedDocuments(
  file: InputFile,
  { Root, options }: TypesModule,
  limits: Limits,
  oneArchive: boolean,
): Documents | undefined {
  if (file.format === "nameValue") return undefined;
  const formats: FormatName[] = mayBePortable(file) ? ["binary", "portableBinary"] : [file.format];
  const readings = formats.map((format) => {
    const reader = readerFor(settingsFor(format, { ...options, oneArchive }), Root);
    return readAll(reader, file.bytes, limits, (value) => treeOfValue(value, limits));
  });
  const best =
    readings.find(({ failure }) => !failure) ??
    readings.reduce((best, other) => (other.tree.size > best.tree.size ? other : best));
  // In binary, one value and some bytes more is what the wrong types give.
  return oneArchive || best.tree.size >= (isText(file.format) ? 1 : 2) ? best : undefined;
}
