// Tuned: a value with no declaration, written in one walk. It gives up at an object that it meets twice.

import type { JsonPrinter } from "../../core/direct-json.js";
import type { Fields } from "../../core/fields.js";
import { keepSpecimen } from "../../core/specimens.js";
import { isPlainNumber } from "./text-tags.js";
import { MAX_TREE_LEVELS, type TreeForm } from "./tree-form.js";

const { hasOwnProperty } = Object.prototype;

/** Each method that writes a value says whether it could. */
class TreeWriter {
  private readonly seen = new Set<unknown>();

  constructor(
    private readonly out: JsonPrinter,
    private readonly form: TreeForm,
  ) {
    keepSpecimen(TreeWriter, () => new TreeWriter({} as JsonPrinter, {} as TreeForm));
  }

  value(value: unknown, level: number): boolean {
    const { out } = this;
    if (typeof value === "string") out.string(value);
    else if (isPlainNumber(value)) out.number(value, true);
    else if (typeof value === "boolean") out.word(value ? "true" : "false");
    else if (value === null) out.word("null");
    else return this.node(value, level);
    return true;
  }

  /** An object with one key. */
  wrapped(key: string, value: unknown, level: number): boolean {
    const { out } = this;
    out.beginChild(false, 0, level);
    out.key(key);
    if (!this.value(value, level + 1)) return false;
    out.endNode(false, 1, level);
    return true;
  }

  private node(value: unknown, level: number): boolean {
    const { seen } = this;
    if (level > MAX_TREE_LEVELS) return false;
    if (typeof value === "object" && seen.size === seen.add(value).size) return false;
    const tagged = this.form.toTagged(value);
    if (tagged) return this.wrapped(tagged[0], tagged[1], level);
    return Array.isArray(value) ? this.items(value, level) : this.fields(value as Fields, level);
  }

  private items(items: unknown[], level: number): boolean {
    const { out } = this;
    const { length } = items;
    for (let index = 0; index < length; index++) {
      out.beginChild(true, index, level);
      if (!this.value(items[index], level + 1)) return false;
    }
    out.endNode(true, length, level);
    return items.length === length;
  }

  private fields(object: Fields, level: number): boolean {
    const { out } = this;
    let count = 0;
    for (const key in object) {
      if (!hasOwnProperty.call(object, key)) continue;
      if (!this.form.isPlainKey(key)) return false;
      out.beginChild(false, count++, level);
      out.key(key);
      if (!this.value(object[key], level + 1)) return false;
    }
    out.endNode(false, count, level);
    return true;
  }
}

export function saveJson(
  out: JsonPrinter,
  value: unknown,
  key: string | null,
  form: TreeForm,
): boolean {
  const writer = new TreeWriter(out, form);
  return key === null ? writer.value(value, 0) : writer.wrapped(key, value, 0);
}
