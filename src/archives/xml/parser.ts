// The only file that knows fast-xml-parser. It checks and reads the attributes of every start tag
// that is not as cereal writes it.

import { type EntityDecoderOptions, XMLParser } from "fast-xml-parser";

/** Whether a tag preserves white space, or else what is wrong with it. */
export type Verdict = boolean | string;

/** The parser passes over what it does not understand, so each attribute's form is checked first. */
function faultIn(attributes: string): string | undefined {
  const names = new Set<string>();
  const pattern = /( ?)([^ =]+|=)(?: ?= ?("[^"]*"|'[^']*'))?/g;
  for (const [, space, name, value] of attributes.matchAll(pattern)) {
    if (/["'=/?!]/.test(name)) return `${name} is not the name of an attribute`;
    if (!space) return `the attribute ${name} needs a space before it`;
    if (!value) return `the attribute ${name} needs a value in quotes`;
    if (names.has(name)) return `the attribute ${name} is repeated`;
    names.add(name);
  }
  return undefined;
}

const ignore = (): void => {};

/** Only "preserve" is looked for, and no named entity stands for one of its letters. */
const characterReferences: EntityDecoderOptions = {
  decode: (text) =>
    text.replace(/&#(x[\da-f]+|\d+);/gi, (reference, digits: string) => {
      const code = Number(`0${digits}`);
      return code < 0x80 ? String.fromCharCode(code) : reference;
    }),
  reset: ignore,
  setXmlVersion: ignore,
  addInputEntities: ignore,
  setExternalEntities: ignore,
};

let parser: XMLParser | undefined;

/** `attributes` is all of a start tag between its name and its `>` or `/>`, with single spaces. */
export function readAttributes(attributes: string): Verdict {
  const fault = faultIn(attributes);
  if (fault) return fault;
  if (!attributes.includes("xml:space")) return false;
  parser ??= new XMLParser({
    attributeNamePrefix: "",
    ignoreAttributes: (name) => name !== "xml:space",
    trimValues: false,
    entityDecoder: characterReferences,
  });
  try {
    return parser.parse(`<e${attributes}></e>`).e["xml:space"] === "preserve";
  } catch (thrown) {
    return (thrown as Error).message;
  }
}
