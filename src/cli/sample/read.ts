// From the library's parsed document to a tree of items.

import { JSONInputArchive } from "../../archives/json/input.js";
import { NameValueInputArchive } from "../../archives/name-value/input.js";
import { XMLInputArchive } from "../../archives/xml/input.js";
import type { ParsedNode } from "../../core/parsed.js";
import { type Item, type ItemKind, type Sample } from "./item.js";
import { isNumeric } from "./numbers.js";
import { resolvePointers } from "./pointers.js";

const START_TAG = /^<[^\s/>]+((?:\s+[^\s=]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*(\/?)>/;

function latin1(bytes: Uint8Array, start = 0, end = bytes.length): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1", start, end);
}

/** The name of an XML file's root element, which its archive has to be told. */
export function rootNameOf(bytes: Uint8Array): string | undefined {
  const head = new TextDecoder().decode(bytes.subarray(0, 1 << 16));
  return /<([^\s/>?!]+)/.exec(head.replace(/\0|<!--[^]*?-->/g, ""))?.[1];
}

function parse(bytes: Uint8Array, format: Sample["format"], options: object): ParsedNode {
  const archive =
    format === "xml"
      ? new XMLInputArchive(bytes, { rootName: rootNameOf(bytes), ...options })
      : format === "json"
        ? new JSONInputArchive(bytes, { ...options, plain: true })
        : new NameValueInputArchive(bytes, options);
  return archive.parsedDocumentView.root;
}

/** The document keeps no attributes, so they are read from the element's start tag. */
function startTag({ source, start }: ParsedNode): { attributes: string; isEmpty: boolean } {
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

function xmlParts(node: ParsedNode): Pick<Item, "kind" | "text" | "cppType"> {
  const { attributes, isEmpty } = startTag(node);
  const cppType = /\stype\s*=\s*(["'])(.*?)\1/.exec(attributes)?.[2].replaceAll("&lt;", "<");
  const hasElements = node.kind !== "text";
  const text = hasElements ? "" : node.text();
  let kind: ItemKind = "string";
  if (text === "" && /\ssize\s*=\s*["']dynamic/.test(attributes)) kind = "array";
  else if (hasElements || isEmpty) kind = "object";
  else if (text === "true" || text === "false") kind = "boolean";
  else if (isNumeric(text)) kind = "number";
  return { kind, text, cppType };
}

function jsonParts(node: ParsedNode): Pick<Item, "kind" | "text" | "cppType"> {
  const kind = node.kind as ItemKind;
  return { kind, text: kind === "object" || kind === "array" ? "" : node.text() };
}

export function readSample(
  label: string,
  bytes: Uint8Array,
  format: Sample["format"],
  options: object,
): Sample {
  const root = parse(bytes, format, options);
  const partsOf = format === "xml" ? xmlParts : jsonParts;
  const place = ({ node }: Item): string => {
    const { line, column } = node.location();
    return `line ${line}, column ${column}`;
  };
  const sample = { label, bytes, format, place } as Sample;

  function read(node: ParsedNode, name: string): Item {
    const { kind, text, cppType } = partsOf(node);
    const children: Item[] = [];
    for (const child of node.children())
      children.push(read(child, node.kind === "object" ? child.name() : ""));
    return { name, kind, text, children, node, sample, cppType };
  }

  sample.root = read(root, format === "xml" ? root.name() : "");
  resolvePointers(sample.root);
  return sample;
}
