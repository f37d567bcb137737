import type { Format } from "../../core/format.js";
import { textFormat } from "../text/format.js";
import type { TextInputOptions } from "../text/input.js";
import type { JSONOutputOptions } from "../text/json-like-output.js";
import { NameValueInputArchive } from "./input.js";
import { NameValueOutputArchive } from "./output.js";

/** For configuration files and logs; `encode` doubles as a pretty-printer. */
export const nameValue: Format<string, JSONOutputOptions, TextInputOptions> =
  /* @__PURE__ */ textFormat("nameValue", NameValueOutputArchive, NameValueInputArchive);
