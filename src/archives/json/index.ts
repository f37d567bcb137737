import type { ArchiveFormat, FormatName } from "../../core/format.js";
import type { UnknownType } from "../../core/type.js";
import { textFormat } from "../text/format.js";
import { decodeDirectly, encodeDirectly } from "./direct/index.js";
import { JSONInputArchive, type JSONInputOptions } from "./input.js";
import { JSONOutputArchive, type JSONOutputOptions } from "./output.js";

type JSONFormat = ArchiveFormat<string, JSONOutputOptions, JSONInputOptions, FormatName>;

function makeFormat(): JSONFormat {
  const format: JSONFormat = textFormat("json", JSONOutputArchive, JSONInputArchive);
  return {
    ...format,
    encode: (value, type, options) =>
      encodeDirectly(value, type as UnknownType, options, () =>
        format.encode(value, type, options),
      ),
    decode: (input, type, options) =>
      (decodeDirectly(input, type as UnknownType, options) as never) ??
      format.decode(input, type, options),
  };
}

export const json: JSONFormat = /* @__PURE__ */ makeFormat();
