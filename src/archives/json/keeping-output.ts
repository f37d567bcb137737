import type { ParsedNode, PlacedChild } from "../../core/parsed.js";
import { JSONOutputArchive } from "./output.js";

/** The keys that an open node is to get besides its values. */
interface Kept {
  readonly nesting: number;
  readonly owner: unknown;
  readonly keys: readonly PlacedChild[];
  written: number;
}

/** Saves JSON, with keys of an earlier text among the values, in the places that they had. */
export class KeepingOutputArchive extends JSONOutputArchive {
  /** Kept keys that the save wrote too, with their owners. The output is of no use if there are any. */
  readonly clashes: [owner: unknown, name: string][] = [];
  private readonly outer: (Kept | undefined)[] = [];
  private kept: Kept | undefined = undefined;

  /** Has these keys written into the open node. */
  keep(keys: readonly PlacedChild[] | undefined, owner: unknown): void {
    if (!keys) return;
    this.outer.push(this.kept);
    this.kept = { nesting: this.nesting, owner, keys, written: 0 };
  }

  /** Writes a value of another text, with its scalars as they are spelled there. */
  copy(node: ParsedNode): void {
    const isArray = node.kind === "array";
    if (!isArray && node.kind !== "object") {
      this.beginValue();
      return this.out.append(node.source.subarray(node.start, node.end));
    }
    this.startNode(node.kind);
    if (isArray) this.makeArray();
    // What is copied may repeat a key.
    this.level.keys = undefined;
    for (const child of node.children()) {
      if (!isArray) this.nextName = child.name();
      this.copy(child);
    }
    this.finishNode();
  }

  override dropName(): void {
    if (this.kept?.nesting === this.nesting) this.checkName(this.kept, this.nextName);
    super.dropName();
  }

  protected override beginValue(): void {
    const { kept, level, nextName } = this;
    if (kept?.nesting === this.nesting && !level.isArray) {
      this.checkName(kept, nextName ?? `value${level.unnamedCount}`);
      if (kept.keys[kept.written]?.position <= level.count) this.writeKept(kept, false);
      this.nextName = nextName;
    }
    super.beginValue();
  }

  protected override closeNode(): void {
    const { kept } = this;
    if (kept?.nesting === this.nesting) {
      if (!this.level.isArray) this.writeKept(kept, true);
      this.kept = this.outer.pop();
    }
    super.closeNode();
  }

  private checkName({ keys, owner }: Kept, name: string | null): void {
    for (const key of keys) if (key.name === name) this.clashes.push([owner, name]);
  }

  private writeKept(kept: Kept, isAtEnd: boolean): void {
    const { level } = this;
    const { keys: unique, nameCount } = level;
    // The archive's own checks of names are for what hooks write.
    this.kept = level.keys = undefined;
    for (let key; (key = kept.keys[kept.written]); kept.written++) {
      if (!isAtEnd && key.position > level.count) break;
      if (level.leftOut?.includes(key.name)) continue;
      this.nextName = key.name;
      this.copy(key.node);
    }
    this.kept = kept;
    level.keys = unique;
    level.nameCount = nameCount;
  }
}
