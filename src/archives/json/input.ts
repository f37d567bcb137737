import type { TextInput } from "../text/encoding.js";
import { type Syntax, TextInputArchive, type TextInputOptions } from "../text/input.js";
import { parseJsonLike } from "../text/json-like-parser.js";

const SYNTAX: Syntax = {
  name: "json",
  maxTextSize: 256 << 20,
  parse: (source, maxDepth) => parseJsonLike(source, false, maxDepth),
};

/** Loads what `cereal::JSONOutputArchive` saves; comments and trailing commas too. */
export class JSONInputArchive extends TextInputArchive<JSONInputArchive> {
  override readonly isJsonLike = true;

  constructor(input: TextInput, options?: TextInputOptions) {
    super(input, options, SYNTAX);
  }
}
