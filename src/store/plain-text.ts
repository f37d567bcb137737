// What can be told of stored JSON without its type.

import { parseJsonLike } from "../archives/json/parser.js";
import { Kind, Slot } from "../archives/text/read/document.js";
import type { TextInputOptions } from "../archives/text/read/options.js";
import { type Syntax, parse } from "../archives/text/read/parse.js";
import { isObject } from "../core/errors.js";
import { fromUtf8 } from "../core/utf8.js";

/** `undefined` for what is not strict JSON, such as text with a comment. */
export function parseStrictly(bytes: Uint8Array | undefined): unknown {
  try {
    return bytes && JSON.parse(fromUtf8(bytes));
  } catch {
    return undefined;
  }
}

/** Whether `whole` has every key and value that `part` has. */
function isWithin(part: unknown, whole: unknown): boolean {
  const pairs = [[part, whole]];
  for (let pair; (pair = pairs.pop());) {
    const [a, b] = pair;
    if (!isObject(a) || !isObject(b)) {
      if (!Object.is(a, b)) return false;
      continue;
    }
    for (const [key, value] of Object.entries(a)) {
      if (!Object.hasOwn(b, key)) return false;
      pairs.push([value, Reflect.get(b, key)]);
    }
  }
  return true;
}

/** Whether the two differ in blanks alone. */
function isSpacedOut(text: string, compact: string): boolean {
  let matched = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === compact.charCodeAt(matched)) matched++;
    else if (code > 0x20) return false;
  }
  return matched === compact.length;
}

/** Whether writing `again` in place of `stored` loses nothing but layout. */
export function losesOnlyLayout(stored: Uint8Array, again: Uint8Array | undefined): boolean {
  try {
    const text = fromUtf8(stored);
    const tree: unknown = JSON.parse(text);
    // `JSON.parse` drops repeated keys and rounds numbers, so the tree must give the text back.
    return isWithin(tree, parseStrictly(again)) && isSpacedOut(text, JSON.stringify(tree));
  } catch {
    return false;
  }
}

const SYNTAX: Syntax = {
  name: "json",
  parse: (source, maxDepth) => parseJsonLike(source, "plain", maxDepth),
};

/** Whether the root of a document that loads has just the key that `saveFile` gives a value. */
export function isInValue0(bytes: Uint8Array, options: TextInputOptions): boolean {
  const document = parse(bytes, SYNTAX, options, Infinity);
  const [first, end] = [Slot.Count, document.after(0)];
  if (document.kind(0) !== Kind.Object || first === end) return false;
  return document.hasName(first, "value0") && document.after(first) === end;
}
