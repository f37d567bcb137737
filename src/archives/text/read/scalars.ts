// The values of the nodes that hold a number or a bool.

import { ArchiveError } from "../../../core/errors.js";
import { type NumberKind, rangeOf } from "../../../core/number-kind.js";
import { VERSION_TAG } from "../../../core/versions.js";
import { type Document, Kind, Slot } from "./document.js";
import { unexpected } from "./kinds.js";
import type { TextInputOptions } from "./options.js";
import { isMidway, isNumber, parseBigInt, parseFloat, parseInt } from "./parse-number.js";
import type { Syntax } from "./parse.js";
import { plainFloat, plainInteger } from "./plain-number.js";

const QUOTED_FLOATS = ["NaN", "Infinity", "-Infinity"];

export class Scalars {
  /** C++ reads a float from JSON as a double, and narrows that; from XML, directly. */
  private readonly roundsTwice: boolean;

  constructor(
    private readonly document: Document,
    private readonly syntax: Syntax,
    private readonly options: TextInputOptions,
  ) {
    this.roundsTwice = syntax.name === "json";
  }

  bool(node: number): boolean {
    const kind = this.document.kind(node);
    if (kind === Kind.True || kind === Kind.False) return kind === Kind.True;
    if (kind === Kind.Text) {
      const word = this.document.text(node).trim().toLowerCase();
      if (word === "true" || word === "1") return true;
      if (word === "false" || word === "0") return false;
    }
    throw unexpected(this.document, node, "true or false");
  }

  int(node: number, kind: NumberKind): number {
    const { tape, source } = this.document;
    if (this.mayBeNumber(node)) {
      const value = plainInteger(source, tape[node + Slot.Start], tape[node + Slot.End]);
      if (value >= kind.min && value <= kind.max) return value;
    }
    return parseInt(this.text(node, kind, rangeOf(kind)), kind);
  }

  bigInt(node: number, kind: NumberKind): bigint {
    return parseBigInt(this.text(node, kind, kind.name), kind);
  }

  float(node: number, kind: NumberKind): number {
    const { tape, source } = this.document;
    if (this.mayBeNumber(node) && kind.bytes < 16) {
      const value = plainFloat(source, tape[node + Slot.Start], tape[node + Slot.End]);
      if (!Number.isNaN(value)) {
        if (kind.bytes === 8) return value;
        if (this.canNarrow(value)) return Math.fround(value);
      }
    }
    return this.otherFloat(node, kind);
  }

  /** A record may have any key, but for these kinds it never writes bare digits, as a tag has. */
  refuseVersionTag(node: number, kind: NumberKind): void {
    const { document } = this;
    if (
      !document.hasName(node, VERSION_TAG) ||
      this.syntax.traits.hasOnlyDoubles ||
      kind.name === "number"
    )
      return;
    if (document.kind(node) !== Kind.Number || !/^\d{1,10}$/.test(document.text(node))) return;
    throw new ArchiveError(
      "version",
      `this is either a version tag or an item of the record; load the node as a versioned type, or write the item as ${kind.cppName.includes("long") ? "a string" : "a number with a point"}`,
    );
  }

  private canNarrow(value: number): boolean {
    return this.roundsTwice || Math.fround(value) === value || !isMidway(value);
  }

  private otherFloat(node: number, kind: NumberKind): number {
    const text = this.text(node, kind, kind.name, true);
    // The parser has checked a JSON number; `Number` alone would also take hex, and blanks.
    if (kind.bytes < 16 && (this.document.kind(node) === Kind.Number || /^-?\d+\.\d/.test(text))) {
      const wide = Number(text);
      const value = kind.bytes === 8 ? wide : this.canNarrow(wide) ? Math.fround(wide) : NaN;
      if (value !== 0 && Number.isFinite(value)) return value;
    }
    return parseFloat(text, kind, this.roundsTwice, this.options.roundLongDoubles);
  }

  private mayBeNumber(node: number): boolean {
    const kind = this.document.kind(node);
    return kind === Kind.Number || kind === Kind.Text;
  }

  /** C++ quotes the widest numbers on some platforms, so both forms are read. */
  private text(node: number, { bytes }: NumberKind, expected: string, isFloat = false): string {
    const { document } = this;
    const isString = document.kind(node) === Kind.String;
    const mayBeQuoted =
      bytes === (isFloat ? 16 : 8) ||
      (isFloat &&
        this.syntax.traits.hasOnlyDoubles &&
        isString &&
        QUOTED_FLOATS.includes(document.text(node)));
    if (!this.mayBeNumber(node) && !(isString && mayBeQuoted)) {
      const error = unexpected(document, node, expected);
      const isQuoted = isString && isNumber(document.text(node));
      throw isQuoted ? error.hint("write the number without quotes") : error;
    }
    const text = document.text(node).trim();
    const limit = this.options.maxNumberLength ?? 1100;
    if (text.length <= limit) return text;
    throw new ArchiveError(
      "limit",
      `a number of ${text.length} characters exceeds maxNumberLength (${limit})`,
    );
  }
}
