// From the library's parsed document to a tree of items.

import { JSONInputArchive } from "../../archives/json/input.js";
import { NameValueInputArchive } from "../../archives/name-value/input.js";
import { type Document, Kind, Slot } from "../../archives/text/read/document.js";
import { XMLInputArchive } from "../../archives/xml/input.js";
import { type Item, type ItemKind, type Sample } from "./item.js";
import { isNumeric } from "./numbers.js";
import { resolvePointers } from "./pointers.js";

// By `Kind`.
const KINDS: ItemKind[] = ["object", "array", "string", "number", "boolean", "boolean", "null"];
const START_TAG = /^<[^\s/>]+((?:\s+[^\s=]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*(\/?)>/;

function latin1(bytes: Uint8Array, start = 0, end = bytes.length): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1", start, end);
}

/** The name of an XML file's root element, which its archive has to be told. */
export function rootNameOf(bytes: Uint8Array): string | undefined {
  const head = new TextDecoder().decode(bytes.subarray(0, 1 << 16));
  return /<([^\s/>?!]+)/.exec(head.replace(/\0|<!--[^]*?-->/g, ""))?.[1];
}

function parse(bytes: Uint8Array, format: Sample["format"], options: object): Document {
  const archive =
    format === "xml"
      ? new XMLInputArchive(bytes, { rootName: rootNameOf(bytes), ...options })
      : format === "json"
        ? new JSONInputArchive(bytes, { ...options, plain: true })
        : new NameValueInputArchive(bytes, options);
  return archive["document"];
}

/** The document keeps no attributes, so they are read from the element's start tag. */
function startTag(document: Document, node: number): { attributes: string; isEmpty: boolean } {
  const { source } = document;
  const start = document.offset(node);
  for (
    let end = start, tries = 0;
    tries < 64 && (end = source.indexOf(0x3e, end) + 1) > 0;
    tries++
  ) {
    const match = START_TAG.exec(latin1(source, start, end));
    if (match) return { attributes: match[1], isEmpty: match[2] === "/" };
  }
  return { attributes: "", isEmpty: false };
}

function xmlParts(document: Document, node: number): Pick<Item, "kind" | "text" | "cppType"> {
  const { attributes, isEmpty } = startTag(document, node);
  const cppType = /\stype\s*=\s*(["'])(.*?)\1/.exec(attributes)?.[2].replaceAll("&lt;", "<");
  const hasElements = document.kind(node) !== Kind.Text;
  const text = hasElements ? "" : document.text(node);
  let kind: ItemKind = "string";
  if (text === "" && /\ssize\s*=\s*["']dynamic/.test(attributes)) kind = "array";
  else if (hasElements || isEmpty) kind = "object";
  else if (text === "true" || text === "false") kind = "boolean";
  else if (isNumeric(text)) kind = "number";
  return { kind, text, cppType };
}

function jsonParts(document: Document, node: number): Pick<Item, "kind" | "text" | "cppType"> {
  const kind = KINDS[document.kind(node)];
  return { kind, text: kind === "object" || kind === "array" ? "" : document.text(node) };
}

export function readSample(
  label: string,
  bytes: Uint8Array,
  format: Sample["format"],
  options: object,
): Sample {
  const document = parse(bytes, format, options);
  const partsOf = format === "xml" ? xmlParts : jsonParts;
  const place = ({ node }: Item): string => {
    const { line, column } = document.location(node);
    return `line ${line}, column ${column}`;
  };
  const sample = { label, bytes, format, place } as Sample;

  function read(node: number, name: string): Item {
    const { kind, text, cppType } = partsOf(document, node);
    const children: Item[] = [];
    const hasNames = document.kind(node) === Kind.Object;
    const end = document.after(node);
    for (let child = node + Slot.Count; child < end; child = document.after(child))
      children.push(read(child, hasNames ? document.name(child) : ""));
    return { name, kind, text, children, node, sample, cppType };
  }

  sample.root = read(0, format === "xml" ? document.name(0) : "");
  resolvePointers(sample.root);
  return sample;
}
