// Plain JSON for other languages, whose parsers keep only the last of a repeated key.

import { JSONOutputArchive } from "../archives/json/output.js";
import { ArchiveError } from "../core/errors.js";
import { groupBy } from "../core/group-by.js";
import type { TypeLike } from "../core/type.js";
import { FORMATS, onBytes } from "./formats.js";
import { type Item, isNode } from "./sample/item.js";
import { readSample } from "./sample/read.js";

class RepeatingArchive extends JSONOutputArchive {
  protected override uniqueKeyFor(name: string | null): string {
    this.level.keys = undefined;
    return super.uniqueKeyFor(name);
  }
}

function enclosed(open: string, parts: string[], close: string, margin: string): string {
  if (parts.length === 0) return open + close;
  return `${open}\n${margin}  ${parts.join(`,\n${margin}  `)}\n${margin}${close}`;
}

function printList(items: Item[], margin: string): string {
  return enclosed(
    "[",
    items.map((item) => print(item, `${margin}  `)),
    "]",
    margin,
  );
}

function print(item: Item, margin: string): string {
  if (!isNode(item)) return item.kind === "string" ? JSON.stringify(item.text) : item.text;
  if (item.kind === "array") return printList(item.children, margin);
  const inner = `${margin}  `;
  const fields = [...groupBy(item.children, ({ name }) => name)].map(
    ([name, items]) =>
      `${JSON.stringify(name)}: ${items.length > 1 ? printList(items, inner) : print(items[0], inner)}`,
  );
  return enclosed("{", fields, "}", margin);
}

/** The library refuses a name that a hook repeats. Here its values become one array. */
export function savePlain(value: unknown, type: TypeLike<unknown>, options: object): Uint8Array {
  try {
    return FORMATS.json.save(value, type, options);
  } catch (error) {
    if (!(error instanceof ArchiveError) || error.code !== "duplicate_key") throw error;
  }
  const bytes = onBytes({ ...FORMATS.json, Output: RepeatingArchive }).save(value, type, options);
  const { root } = readSample("", bytes, "json", { ...options, maxTextSize: bytes.length });
  return Buffer.from(print(root, ""));
}
