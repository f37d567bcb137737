import type { ArchiveFormat, FormatName } from "../../core/format.js";
import type { UnknownType } from "../../core/type.js";
import { textFormat } from "../text/format.js";
import { decodeDirectly, encodeDirectly } from "./direct/index.js";
import { writeToBytes, writeToString } from "./direct/writer.js";
import { JSONInputArchive, type JSONInputOptions } from "./input.js";
import { JSONOutputArchive, type JSONOutputOptions } from "./output.js";

type JSONFormat = ArchiveFormat<string, JSONOutputOptions, JSONInputOptions, FormatName>;

function makeFormat(): JSONFormat {
  const format: JSONFormat = textFormat("json", JSONOutputArchive, JSONInputArchive);
  return {
    ...format,
    tuned: {
      Input: JSONInputArchive,
      Output: JSONOutputArchive,
      save: (value, type, options, withArchive) =>
        encodeDirectly(value, type as UnknownType, options, writeToBytes, withArchive),
      load: (bytes, type, options, keepsDigits) =>
        decodeDirectly(bytes, type as UnknownType, options, keepsDigits) as never,
    },
    encode: (value, type, options) =>
      encodeDirectly(value, type as UnknownType, options, writeToString, () =>
        format.encode(value, type, options),
      ),
    decode: (input, type, options) =>
      (decodeDirectly(input, type as UnknownType, options) as never) ??
      format.decode(input, type, options),
  };
}

export const json: JSONFormat = /* @__PURE__ */ makeFormat();
