import { JsonLikeOutputArchive } from "../json/scalar-output.js";

const BARE_NAME = /^[A-Za-z_][\w.-]*$/;

/** Saves one `name = value` a line, with braces around objects and brackets around arrays. */
export class NameValueOutputArchive extends JsonLikeOutputArchive<NameValueOutputArchive> {
  /** @internal For each open array, whether it has its items on lines of their own. */
  private readonly isBroken: boolean[] = [];
  /** @internal For each open node, whether it follows a name. */
  private readonly isNamed: boolean[] = [];
  /** @internal The root object has no braces, so its fields are not indented; a root array has. */
  private margin = -1;

  /** @internal A node's bracket waits for its first value, since a size tag makes it an array. */
  protected beginValue(isNode: boolean): void {
    const { out, level, nesting } = this;
    const name = this.takeName();
    const isFirst = level.count++ === 0;
    if (isFirst) this.open();
    if (isNode) this.isNamed[nesting + 1] = !level.isArray;
    if (level.isArray) {
      if (!isFirst) out.ascii(",");
      this.isBroken[nesting] = isNode || (!isFirst && this.isBroken[nesting]);
      return this.isBroken[nesting] ? this.newLine(nesting + 1) : out.ascii(" ");
    }
    if (!isFirst || nesting > 0) this.newLine(nesting + 1);
    const key = this.uniqueKeyFor(name);
    if (BARE_NAME.test(key)) out.ascii(key);
    else out.quoted(key);
    out.ascii(isNode ? " =" : " = ");
  }

  /** @internal */
  protected endNode(): void {
    const { out, level, nesting } = this;
    if (level.count === 0)
      return out.ascii((this.isNamed[nesting] ? " " : "") + (level.isArray ? "[]" : "{}"));
    if (level.isArray && !this.isBroken[nesting]) return out.ascii(" ]");
    if (nesting === 0 && !level.isArray) return;
    this.newLine(nesting);
    out.ascii(level.isArray ? "]" : "}");
  }

  /** @internal */
  protected endDocument(): void {
    this.endNode();
    this.out.ascii("\n");
  }

  /** @internal */
  private open(): void {
    const { out, level, nesting } = this;
    if (level.isArray) {
      if (nesting === 0) this.margin = 0;
      out.ascii(this.isNamed[nesting] ? " [" : "[");
    } else if (nesting > 0) {
      if (this.isNamed[nesting]) this.newLine(nesting);
      out.ascii("{");
    }
  }

  /** @internal */
  private newLine(nesting: number): void {
    this.out.newLine(this.indent, nesting + this.margin);
  }
}
