import { json, nameValue, t, xml } from "cereal-ts";

export const DECLARATION = '<?xml version="1.0" encoding="utf-8"?>';

/** A compact XML document around `body`. */
export const xmlOf = (body) => `${DECLARATION}<cereal>${body}</cereal>`;

const isNode = Array.isArray;
const jsonNode = (entries) =>
  `{${entries.map(([key, value]) => `"${key}":${isNode(value) ? jsonNode(value) : value}`)}}`;
const xmlNode = (entries) =>
  entries
    .map(([key, value]) => `<${key}>${isNode(value) ? xmlNode(value) : value}</${key}>`)
    .join("");
const nameValueNode = (entries) =>
  entries
    .map(([key, value]) => `"${key}" = ${isNode(value) ? `{ ${nameValueNode(value)} }` : value}`)
    .join(" ");

const writers = {
  [json.name]: jsonNode,
  [xml.name]: (entries) => xmlOf(xmlNode(entries)),
  [nameValue.name]: (entries) => `${nameValueNode(entries)}\n`,
};

/** A document of `[key, value]` entries; a value is its literal text, or more entries. */
export const documentOf = (format, entries) => writers[format.name](entries);

/** Loads one value from its literal text, or from entries. */
export const loadFrom = (format, value, type, options?) =>
  format.decode(documentOf(format, [["value0", value]]), type, options);

/** Entries from `"a=1 b=2"`. */
export const entriesOf = (text) => text.split(" ").map((entry) => entry.split("="));

/** A type that loads with `load` and is never saved. */
export const loader = (load) => t.custom({ save() {}, load });
