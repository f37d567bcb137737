// The only file that knows fast-xml-parser. It judges and reads the attributes of every start tag
// that is not as cereal writes it.

import { XMLParser, XMLValidator } from "fast-xml-parser";

/** Whether a tag preserves white space, or else what is wrong with it. */
export type Verdict = boolean | string;

let parser: XMLParser | undefined;

/** `attributes` is all of a start tag between its name and its `>` or `/>`. */
export function readAttributes(attributes: string): Verdict {
  const element = `<e${attributes}></e>`;
  const validity = XMLValidator.validate(element);
  if (validity !== true) return validity.err.msg;
  if (!attributes.includes("xml:space")) return false;
  parser ??= new XMLParser({
    attributeNamePrefix: "",
    ignoreAttributes: (name) => name !== "xml:space",
    trimValues: false,
    // This is how it is asked to undo character references.
    htmlEntities: true,
  });
  try {
    return parser.parse(element).e["xml:space"] === "preserve";
  } catch (thrown) {
    return (thrown as Error).message;
  }
}
