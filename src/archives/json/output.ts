import { JsonLikeOutputArchive } from "../text/json-like-output.js";

/** Saves what `cereal::JSONOutputArchive` saves. */
export class JSONOutputArchive extends JsonLikeOutputArchive<JSONOutputArchive> {
  /** @internal A node's bracket waits for its first value, since a size tag makes it an array. */
  protected beginValue(): void {
    const { out, level, indent } = this;
    const name = this.takeName();
    out.byte(level.count++ > 0 ? 0x2c : level.isArray ? 0x5b : 0x7b);
    if (indent !== "") out.newLine(indent, this.nesting + 1);
    if (level.isArray) return;
    out.quoted(name ?? `value${level.unnamedCount++}`);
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
    this.endNode();
  }
}
