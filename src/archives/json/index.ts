import type { Format } from "../../core/format.js";
import { textFormat } from "../text/format.js";
import type { TextInputOptions } from "../text/input.js";
import type { JSONOutputOptions } from "../text/json-like-output.js";
import { JSONInputArchive } from "./input.js";
import { JSONOutputArchive } from "./output.js";

export const json: Format<string, JSONOutputOptions, TextInputOptions> = /* @__PURE__ */ textFormat(
  "json",
  JSONOutputArchive,
  JSONInputArchive,
);
