import { JSON_LIKE } from "../../core/traits.js";
import type { TextInput } from "../text/read/encoding.js";
import { TextInputArchive } from "../text/read/input.js";
import type { TextInputOptions } from "../text/read/options.js";
import type { Syntax } from "../text/read/parse.js";
import { parseJsonLike } from "../json/parser.js";

const SYNTAX: Syntax = {
  name: "nameValue",
  traits: JSON_LIKE,
  parse: (source, maxDepth) => parseJsonLike(source, "nameValue", maxDepth),
};

/** Loads `name = value` text, in any order and with `#` comments. */
export class NameValueInputArchive extends TextInputArchive<NameValueInputArchive> {
  override readonly isJsonLike = true;

  constructor(input: TextInput, options?: TextInputOptions) {
    super(input, options, SYNTAX);
  }
}
