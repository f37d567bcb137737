import type { ArchiveFormat, FormatName } from "../../core/format.js";
import { textFormat } from "../text/format.js";
import { JSONInputArchive, type JSONInputOptions } from "./input.js";
import { JSONOutputArchive, type JSONOutputOptions } from "./output.js";

export const json: ArchiveFormat<string, JSONOutputOptions, JSONInputOptions, FormatName> =
  /* @__PURE__ */ textFormat("json", JSONOutputArchive, JSONInputArchive);
