import type { ArchiveFormat, FormatName } from "../../core/format.js";
import { textFormat } from "../text/format.js";
import { XMLInputArchive, type XMLInputOptions } from "./input.js";
import { XMLOutputArchive, type XMLOutputOptions } from "./output.js";

export const xml: ArchiveFormat<string, XMLOutputOptions, XMLInputOptions, FormatName> =
  /* @__PURE__ */ textFormat("xml", XMLOutputArchive, XMLInputArchive);
