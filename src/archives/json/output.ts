import { misuse } from "../../core/errors.js";
import type { Sink } from "../../core/io.js";
import { keepSpecimen } from "../../core/specimens.js";
import { PLAIN_JSON } from "../../core/traits.js";
import { StringSink } from "../text/write/string-sink.js";
import { TextPrinter, defaultIndent } from "./printer.js";
import { JsonLikeOutputArchive, type JsonLikeOutputOptions } from "./scalar-output.js";

export interface JSONOutputOptions extends JsonLikeOutputOptions {
  /** JSON as JavaScript programs write it: the value is the root, and tuples and maps are arrays. */
  plain?: boolean;
}

/** Saves what `cereal::JSONOutputArchive` saves. */
export class JSONOutputArchive extends JsonLikeOutputArchive<JSONOutputArchive> {
  /** @internal The root of a plain document is one scalar, which has been written. */
  private isRootScalar = false;
  /** @internal */
  private readonly jsonPrinter: TextPrinter;

  constructor(sink: Sink, options?: JSONOutputOptions) {
    super(
      sink,
      options?.plain
        ? { ...options, indent: options.indent ?? defaultIndent(true), inline: true }
        : options,
    );
    this.jsonPrinter = new TextPrinter(this.out, this.indent);
    if (options?.plain) {
      this.formatTraits = PLAIN_JSON;
      this.out.escapesHalves = options.loneSurrogates === undefined;
    }
    keepSpecimen(JSONOutputArchive, () => new JSONOutputArchive(new StringSink()));
  }

  /** @internal A node's bracket waits for its first value, since a size tag makes it an array. */
  protected beginValue(): void {
    const { jsonPrinter, level, nesting } = this;
    const name = this.takeName();
    if (nesting === 0 && this.formatTraits.rootMayBeScalar && this.takesRoot()) return;
    jsonPrinter.beginChild(level.isArray, level.count++, nesting);
    if (!level.isArray) jsonPrinter.key(this.uniqueKeyFor(name));
  }

  /** @internal */
  protected endNode(): void {
    this.jsonPrinter.endNode(this.level.isArray, this.level.count, this.nesting);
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
