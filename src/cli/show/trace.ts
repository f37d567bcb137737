// What a load read before it failed. The value is lost by then, so the reads are recorded.

import { loadDocument } from "../../core/format.js";
import type { NumberKind } from "../../core/number-kind.js";
import type { BinaryInputArchive } from "../../archives/binary/input.js";
import type { ByteFormat } from "../formats.js";
import type { Item, ItemKind } from "../sample/item.js";
import { resolvePointers } from "../sample/pointers.js";
import type { TypesModule } from "../types-module.js";

class Recorder {
  name: string | null = null;
  readonly root = this.item("", "object", "");
  private readonly open = [{ item: this.root, unnamed: 0 }];

  /** Numbers past the first `kept` of a list are not shown, so to save memory they share one item. */
  constructor(private readonly kept: number) {}

  add<T>(kind: ItemKind, value: T, text = String(value)): T {
    const parent = this.open.at(-1)!;
    const { children } = parent.item;
    const isLong = parent.item.kind === "array" && children.length > this.kept;
    if (isLong && children.at(-1)!.kind === "number") children[children.length - 1] = children[0];
    children.push(this.item(this.name ?? `value${parent.unnamed++}`, kind, text));
    this.name = null;
    return value;
  }

  enter(): void {
    this.add("object", "");
    this.open.push({ item: this.open.at(-1)!.item.children.at(-1)!, unnamed: 0 });
  }

  leave(): void {
    this.open.pop();
  }

  /** Drops the nodes that were begun and got nothing, which would pass for empty values. */
  abandon(): void {
    while (this.open.length > 1 && this.open.pop()!.item.children.length === 0)
      this.open.at(-1)!.item.children.pop();
  }

  markList(): void {
    const { item } = this.open.at(-1)!;
    if (item.children.length === 0) item.kind = "array";
  }

  private item(name: string, kind: ItemKind, text: string): Item {
    return { name, kind, text, children: [] } as Partial<Item> as Item;
  }
}

export function traceLoad(
  format: ByteFormat,
  bytes: Uint8Array,
  { Root, options }: TypesModule,
  kept: number,
): Item {
  const recorder = new Recorder(kept);
  // Every built-in archive has these methods; the type of any one of them will do.
  class Tracer extends (format.Input as typeof BinaryInputArchive) {
    override setNextName(name: string): void {
      super.setNextName((recorder.name = name));
    }
    protected override openNode(): void {
      super.openNode();
      recorder.enter();
    }
    protected override closeNode(): void {
      super.closeNode();
      recorder.leave();
    }
    override readSize(minBytes: number): number {
      recorder.markList();
      return super.readSize(minBytes);
    }
    override readBool(): boolean {
      return recorder.add("boolean", super.readBool());
    }
    override readInt(kind: NumberKind): number {
      return recorder.add("number", super.readInt(kind));
    }
    override readBigInt(kind: NumberKind): bigint {
      return recorder.add("number", super.readBigInt(kind));
    }
    override readFloat(kind: NumberKind): number {
      return recorder.add("number", super.readFloat(kind));
    }
    override readString(): string {
      return recorder.add("string", super.readString());
    }
    override readBytes(size: number, width: number): Uint8Array {
      const block = super.readBytes(size, width);
      // Text has read it as a string.
      return format.isText ? block : recorder.add("number", block, `(${block.length} bytes)`);
    }
  }

  try {
    const archive = new Tracer(bytes, { ...options, generateCode: false });
    // Portable binary has read its byte order.
    recorder.root.children.length = 0;
    loadDocument(archive, Root, options);
  } catch {
    // The caller has the error from its own load.
    recorder.abandon();
  }
  resolvePointers(recorder.root);
  return recorder.root.children.length === 1 ? recorder.root.children[0] : recorder.root;
}
