import type { TextInput } from "../text/encoding.js";
import { type Syntax, TextInputArchive, type TextInputOptions } from "../text/input.js";
import { parseJsonLike } from "../text/json-like-parser.js";

const SYNTAX: Syntax = {
  name: "nameValue",
  maxTextSize: 256 << 20,
  parse: (source, maxDepth) => parseJsonLike(source, true, maxDepth),
};

/** Loads `name = value` text, in any order and with `#` comments. */
export class NameValueInputArchive extends TextInputArchive<NameValueInputArchive> {
  override readonly isJsonLike = true;

  constructor(input: TextInput, options?: TextInputOptions) {
    super(input, options, SYNTAX);
  }
}
