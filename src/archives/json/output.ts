import { misuse } from "../../core/errors.js";
import type { Sink } from "../../core/io.js";
import { keepSpecimen } from "../../core/specimens.js";
import { StringSink } from "../text/write/string-sink.js";
import { JsonLikeOutputArchive, type JsonLikeOutputOptions } from "./scalar-output.js";

export interface JSONOutputOptions extends JsonLikeOutputOptions {
  /** JSON as JavaScript programs write it: the value is the root, and tuples and maps are arrays. */
  plain?: boolean;
}

/** Saves what `cereal::JSONOutputArchive` saves. */
export class JSONOutputArchive extends JsonLikeOutputArchive<JSONOutputArchive> {
  /** @internal The root of a plain document is one scalar, which has been written. */
  private isRootScalar = false;

  constructor(sink: Sink, options?: JSONOutputOptions) {
    super(
      sink,
      options?.plain ? { ...options, indent: options.indent ?? 2, inline: true } : options,
    );
    this.isPlainJson = options?.plain ?? false;
    this.out.escapesHalves = this.isPlainJson && options?.loneSurrogates === undefined;
    keepSpecimen(JSONOutputArchive, () => new JSONOutputArchive(new StringSink()));
  }

  /** @internal A node's bracket waits for its first value, since a size tag makes it an array. */
  protected beginValue(): void {
    const { out, level, indent } = this;
    const name = this.takeName();
    if (this.isPlainJson && this.nesting === 0 && this.takesRoot()) return;
    out.byte(level.count++ > 0 ? 0x2c : level.isArray ? 0x5b : 0x7b);
    if (indent !== "") out.newLine(indent, this.nesting + 1);
    if (level.isArray) return;
    out.quoted(this.uniqueKeyFor(name));
    out.byte(0x3a);
    if (indent !== "") out.byte(0x20);
  }

  /** @internal */
  protected endNode(): void {
    const { out, level, indent } = this;
    if (level.count === 0) out.byte(level.isArray ? 0x5b : 0x7b);
    else if (indent !== "") out.newLine(indent, this.nesting);
    out.byte(level.isArray ? 0x5d : 0x7d);
  }

  /** @internal */
  protected endDocument(): void {
    if (!this.isRootScalar) this.endNode();
  }

  /** @internal Whether the value about to be written is all of a plain document. */
  private takesRoot(): boolean {
    if (this.isRootScalar)
      throw misuse("a plain document whose root is a scalar holds nothing more");
    this.isRootScalar = this.awaitsInlineNode;
    this.awaitsInlineNode = false;
    return this.isRootScalar;
  }
}
