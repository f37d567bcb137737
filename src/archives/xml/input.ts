import { ArchiveError, mismatch } from "../../core/errors.js";
import type { TextInput } from "../text/read/encoding.js";
import { TextInputArchive } from "../text/read/input.js";
import type { TextInputOptions } from "../text/read/options.js";
import { parseXml } from "./parser.js";

export interface XMLInputOptions extends TextInputOptions {
  /** The name of the root element. Default "cereal". */
  rootName?: string;
}

/** Loads what `cereal::XMLOutputArchive` saves; comments, CDATA and character references too. */
export class XMLInputArchive extends TextInputArchive<XMLInputArchive> {
  constructor(input: TextInput, options?: XMLInputOptions) {
    super(input, options, {
      name: "xml",
      // Unlike the other formats, XML is parsed as a string, which takes up to twice this of heap.
      maxTextSize: 64 << 20,
      parse(source, maxDepth) {
        const document = parseXml(source, maxDepth);
        const rootName = options?.rootName ?? "cereal";
        if (document.hasName(0, rootName)) return document;
        const reason = `expected the root element <${rootName}>, found <${document.name(0)}>; set rootName to load it`;
        throw new ArchiveError("malformed", reason, document.location(0));
      },
    });
  }

  /** The character itself, which only in ASCII is one byte; C++ writes nothing for NUL. */
  override readChar(): number {
    const text = this.readString();
    if (text.length > 1 || text > "\x7f")
      throw mismatch("one ASCII character", text, "out_of_range");
    return text === "" ? 0 : text.charCodeAt(0);
  }
}
