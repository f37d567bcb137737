import { keepSpecimen } from "../../core/specimens.js";
import { JSON_LIKE, PLAIN_JSON } from "../../core/traits.js";
import type { TextInput } from "../text/read/encoding.js";
import { TextInputArchive } from "../text/read/input.js";
import type { TextInputOptions } from "../text/read/options.js";
import type { Syntax } from "../text/read/parse.js";
import { parseJsonLike } from "./parser.js";

export interface JSONInputOptions extends TextInputOptions {
  /** JSON as JavaScript programs write it: the value is the root, and tuples and maps are arrays. */
  plain?: boolean;
}

const SYNTAX: Syntax = {
  name: "json",
  traits: JSON_LIKE,
  parse: (source, maxDepth) => parseJsonLike(source, "json", maxDepth),
};

const PLAIN_SYNTAX: Syntax = {
  name: "json",
  traits: PLAIN_JSON,
  parse: (source, maxDepth) => parseJsonLike(source, "plain", maxDepth),
};

/** Loads what `cereal::JSONOutputArchive` saves; comments and trailing commas too. */
export class JSONInputArchive extends TextInputArchive<JSONInputArchive> {
  override readonly isJsonLike = true;

  constructor(input: TextInput, options?: JSONInputOptions) {
    super(input, options, options?.plain ? PLAIN_SYNTAX : SYNTAX);
    keepSpecimen(JSONInputArchive, () => new JSONInputArchive("{}"));
  }
}
