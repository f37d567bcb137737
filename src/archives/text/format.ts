import { type Format, type FormatName, loadDocument, saveDocument } from "../../core/format.js";
import type { InputArchive } from "../../core/input-archive.js";
import type { Sink } from "../../core/io.js";
import type { OutputArchive } from "../../core/output-archive.js";
import type { TextInput } from "./encoding.js";
import { StringSink } from "./string-sink.js";

/** The one-call layer over a pair of text archives. */
export function textFormat<SaveOptions, LoadOptions>(
  name: FormatName,
  Output: new (sink: Sink, options?: SaveOptions) => OutputArchive<unknown>,
  Input: new (input: TextInput, options?: LoadOptions) => InputArchive<unknown>,
): Format<string, SaveOptions, LoadOptions> {
  return {
    name,
    encode(value, type, options) {
      const sink = new StringSink();
      saveDocument(new Output(sink, options), value, type, options);
      return sink.text;
    },
    decode: (input, type, options) => loadDocument(new Input(input, options), type, options),
  };
}
