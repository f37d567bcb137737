// Takes the place of fast-xml-parser in the bundles, so that it is loaded when first called.

import load from "./load-xml-parser.cjs";

export function XMLParser(options) {
  return new (load().XMLParser)(options);
}
