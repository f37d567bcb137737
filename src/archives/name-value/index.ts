import type { ArchiveFormat, FormatName } from "../../core/format.js";
import { textFormat } from "../text/format.js";
import type { TextInputOptions } from "../text/read/options.js";
import type { JsonLikeOutputOptions } from "../json/scalar-output.js";
import { NameValueInputArchive } from "./input.js";
import { NameValueOutputArchive } from "./output.js";

/** For configuration files and logs; `encode` doubles as a pretty-printer. */
export const nameValue: ArchiveFormat<string, JsonLikeOutputOptions, TextInputOptions, FormatName> =
  /* @__PURE__ */ textFormat("nameValue", NameValueOutputArchive, NameValueInputArchive);
