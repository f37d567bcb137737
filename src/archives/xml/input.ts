import { ArchiveError, mismatch } from "../../core/errors.js";
import { keepSpecimen } from "../../core/specimens.js";
import { UNTYPED } from "../../core/traits.js";
import { textCodec } from "../text/codec.js";
import type { TextInput } from "../text/read/encoding.js";
import { TextInputArchive } from "../text/read/input.js";
import type { TextInputOptions } from "../text/read/options.js";
import { parseXml } from "./scanner.js";

export interface XMLInputOptions extends TextInputOptions {
  /** The name of the root element. Default "cereal". */
  rootName?: string;
}

/** Loads what `cereal::XMLOutputArchive` saves; comments, CDATA and character references too. */
export class XMLInputArchive extends TextInputArchive<XMLInputArchive> {
  constructor(input: TextInput, options?: XMLInputOptions) {
    const rootName = options?.rootName ?? "cereal";
    super(input, options, {
      name: "xml",
      traits: UNTYPED,
      parse: parseXml,
      check(document) {
        if (document.hasName(0, rootName)) return;
        const reason = `expected the root element <${rootName}>, found <${document.name(0)}>; set rootName to load it`;
        throw new ArchiveError("malformed", reason, document.location(0));
      },
    });
    keepSpecimen(XMLInputArchive, () => new XMLInputArchive("<cereal/>"));
  }

  /** The character itself, which must be one byte; C++ writes nothing for NUL. */
  override readChar(): number {
    const text = this.readString();
    if (text.length <= 1 && text <= "\x7f")
      return this.tellArchiveObserver("Char", text === "" ? 0 : text.charCodeAt(0));
    const codec = textCodec(this.options.stringEncoding);
    const bytes = codec?.encode(text, {});
    if (bytes?.length === 1) return this.tellArchiveObserver("Char", bytes[0]);
    throw mismatch(
      codec ? `one byte of ${codec.name}` : "one ASCII character",
      text,
      "out_of_range",
    );
  }
}
