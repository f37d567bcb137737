// The only file that knows fast-xml-parser. It is used as a stream of events: each element and each
// piece of text goes into the document and is then dropped, so no tree grows on the heap.

import { XMLParser, XMLValidator } from "fast-xml-parser";
import { ArchiveError, shorten } from "../../core/errors.js";
import { type Document, errorIn } from "../text/read/document.js";
import { DocumentBuilder } from "./document-builder.js";
import { CDATA_MARK, screen } from "./screen.js";

interface Path {
  getDepth(): number;
}

function validate(text: string): string | undefined {
  const verdict = XMLValidator.validate(text);
  if (verdict === true) return undefined;
  return verdict.err.msg.length > 200 ? shorten(verdict.err.msg) : verdict.err.msg;
}

/** `source` ends in padding. */
export function parseXml(source: Uint8Array, maxDepth: number): Document {
  const { text, tags, dataOffsets } = screen(source, maxDepth, validate);
  const { nameOffsets, count: elementCount } = tags;
  const builder = new DocumentBuilder(source, elementCount);
  let data = 0;
  let count = 0;
  const parser = new XMLParser({
    preserveOrder: true,
    trimValues: false,
    parseTagValue: false,
    processEntities: false,
    ignorePiTags: true,
    jPath: false,
    maxNestedTags: Infinity,
    ignoreAttributes: (name) => name !== "xml:space",
    // Names come from the source, because the parser refuses or changes some, and counts them all.
    transformTagName: (name) => (name.endsWith("/") ? "e/" : "e"),
    updateTag(_name, path, attributes) {
      const preserves = attributes?.["@_xml:space"] === "preserve";
      builder.startElement((path as Path).getDepth(), nameOffsets[count++], preserves);
      return false;
    },
    tagValueProcessor(_name, value, path) {
      const depth = (path as Path).getDepth();
      if (value === CDATA_MARK) builder.addData(depth, dataOffsets[data++], dataOffsets[data++]);
      else builder.addText(depth, value);
      return "";
    },
  });
  try {
    parser.parse(text);
  } catch (cause) {
    if (cause instanceof ArchiveError) throw cause;
    throw errorIn(
      source,
      nameOffsets[Math.min(count, elementCount - 1)] - 1,
      "malformed",
      `not well-formed XML: ${shorten((cause as Error).message)}`,
    );
  }
  if (count !== elementCount) throw errorIn(source, 0, "malformed", "not well-formed XML");
  return builder.finish();
}
