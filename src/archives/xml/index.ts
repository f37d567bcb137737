import type { Format, FormatArchives, FormatName } from "../../core/format.js";
import { textFormat } from "../text/format.js";
import { XMLInputArchive, type XMLInputOptions } from "./input.js";
import { XMLOutputArchive, type XMLOutputOptions } from "./output.js";

/** Its archives claim only the indents that all text formats take, so that any may stand in for it. */
type XMLFormat = Format<string, XMLOutputOptions, XMLInputOptions, FormatName, unknown> &
  FormatArchives<XMLOutputOptions & { indent?: number | string }, XMLInputOptions, FormatName>;

export const xml: XMLFormat = /* @__PURE__ */ textFormat("xml", XMLOutputArchive, XMLInputArchive);
