import type { FormatArchives } from "../../core/format.js";
import { JSONInputArchive } from "./input.js";
import { JSONOutputArchive } from "./output.js";

/** JSON without its tuned path, for a page that does not import `json` itself. */
export const jsonArchives: FormatArchives<object, object> = {
  name: "json",
  isText: true,
  Output: JSONOutputArchive,
  Input: JSONInputArchive,
};
