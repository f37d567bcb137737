import {
  type ArchiveFormat,
  type FormatName,
  loadDocument,
  saveDocument,
} from "../../core/format.js";
import type { InputArchive } from "../../core/input-archive.js";
import type { Sink } from "../../core/io.js";
import type { OutputArchive } from "../../core/output-archive.js";
import type { TextInput } from "./read/encoding.js";
import { StringSink } from "./write/string-sink.js";

/** The one-call layer over a pair of text archives. */
export function textFormat<SaveOptions, LoadOptions>(
  name: FormatName,
  Output: new (sink: Sink, options?: SaveOptions) => OutputArchive<unknown>,
  Input: new (input: TextInput, options?: LoadOptions) => InputArchive<unknown>,
): ArchiveFormat<string, SaveOptions, LoadOptions, FormatName> {
  return {
    name,
    isText: true,
    Output,
    Input,
    readsSources: true,
    encode(value, type, options) {
      const sink = new StringSink();
      saveDocument(new Output(sink, options), value, type, options);
      return sink.text;
    },
    decode: (input, type, options) => loadDocument(new Input(input, options), type, options),
  };
}
