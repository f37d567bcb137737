// Tuned: a value with no declaration, written in one walk. It gives up at an object that it meets twice.

import { type TreeForm, isPlainNumber } from "../../../core/description.js";
import type { Fields } from "../../../core/fields.js";
import { keepSpecimen } from "../../../core/specimens.js";
import { TextWriter } from "../../text/write/text-writer.js";
import { writeNumber } from "../scalar-output.js";
import { MAX_TREE_LEVELS } from "./plain-data.js";
import type { DirectSave, Layout } from "./writer.js";

const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_ARRAY = 0x5b;
const OPEN_OBJECT = 0x7b;
const { hasOwnProperty } = Object.prototype;

/** Each method that writes a value says whether it could. */
class TreeWriter {
  private readonly seen = new Set<unknown>();

  constructor(
    private readonly out: TextWriter,
    private readonly form: TreeForm,
    private readonly indent: string,
  ) {
    keepSpecimen(
      TreeWriter,
      () => new TreeWriter(new TextWriter(() => {}, {}, 0), {} as TreeForm, ""),
    );
  }

  value(value: unknown, level: number): boolean {
    const { out } = this;
    if (typeof value === "string") out.quoted(value);
    else if (isPlainNumber(value)) writeNumber(out, value, true, undefined);
    else if (typeof value === "boolean") out.ascii(value ? "true" : "false");
    else if (value === null) out.ascii("null");
    else return this.node(value, level);
    return true;
  }

  /** An object with one key. */
  wrapped(key: string, value: unknown, level: number): boolean {
    this.key(OPEN_OBJECT, key, level);
    return this.value(value, level + 1) && this.close(OPEN_OBJECT, 1, level);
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
    const { length } = items;
    for (let index = 0; index < length; index++) {
      this.separate(index === 0 ? OPEN_ARRAY : COMMA, level);
      if (!this.value(items[index], level + 1)) return false;
    }
    return items.length === length && this.close(OPEN_ARRAY, length, level);
  }

  private fields(object: Fields, level: number): boolean {
    let count = 0;
    for (const key in object) {
      if (!hasOwnProperty.call(object, key)) continue;
      if (!this.form.isPlainKey(key)) return false;
      this.key(count++ === 0 ? OPEN_OBJECT : COMMA, key, level);
      if (!this.value(object[key], level + 1)) return false;
    }
    return this.close(OPEN_OBJECT, count, level);
  }

  private separate(mark: number, level: number): void {
    this.out.byte(mark);
    if (this.indent !== "") this.out.newLine(this.indent, level + 1);
  }

  private key(mark: number, key: string, level: number): void {
    const { out } = this;
    this.separate(mark, level);
    out.quoted(key);
    out.byte(COLON);
    if (this.indent !== "") out.byte(0x20);
  }

  /** In ASCII, a closing bracket comes two after its opening one. */
  private close(bracket: number, count: number, level: number): true {
    const { out } = this;
    if (count === 0) out.byte(bracket);
    else if (this.indent !== "") out.newLine(this.indent, level);
    out.byte(bracket + 2);
    return true;
  }
}

export function treeSaver(form: TreeForm, { key, indent }: Layout): DirectSave {
  return (out, value) => {
    const writer = new TreeWriter(out, form, indent);
    return key === null ? writer.value(value, 0) : writer.wrapped(key, value, 0);
  };
}
