import type { BinaryWriter } from "../archives/binary/output.js";
import { toArchiveError } from "../core/errors.js";
import { encodeBytes, saveRoot } from "../core/format.js";
import { concat } from "../core/io.js";
import type { Saved, Type } from "../core/type.js";
import { type StreamSettings, leftOpen, takesNoBytes, tooLarge } from "./options.js";
import { NO_VALUE, type Stage } from "./stage.js";

type Chunk = Uint8Array<ArrayBuffer>;

const LINE_FEED = 0x0a;

/** Makes one chunk of each value. */
export class ValueWriter<T> implements Stage<Saved<T>, Chunk> {
  private chunk: Uint8Array | undefined = undefined;
  private index = 0;
  /** The archive of `oneArchive`, and what it has written since the last chunk. */
  private ar: BinaryWriter<unknown> | undefined = undefined;
  private parts: Uint8Array[] = [];

  constructor(
    private readonly settings: StreamSettings,
    private readonly type: Type<T>,
  ) {}

  push(value: Saved<T>): void {
    const { oneArchive, syntax } = this.settings;
    try {
      if (oneArchive) this.chunk = this.saveShared(value);
      else this.chunk = syntax === "binary" ? this.saveBinary(value) : this.saveText(value);
    } catch (thrown) {
      throw toArchiveError(thrown).inStream(this.index, {});
    }
    this.index++;
  }

  read(): Chunk | typeof NO_VALUE {
    if (this.settings.oneArchive && !this.ar) this.chunk = this.openShared();
    const { chunk } = this;
    this.chunk = undefined;
    return (chunk as Chunk | undefined) ?? NO_VALUE;
  }

  end(): void {
    this.ar?.close();
  }

  expectEnd(): void {}

  /** The values are the caller's own, and so are their errors. */
  blameSource(thrown: unknown): unknown {
    return thrown;
  }

  private saveBinary(value: Saved<T>): Uint8Array {
    const { format, options } = this.settings;
    const bytes = encodeBytes<T>(format, value, this.type, options);
    this.checkSize(bytes.length);
    return bytes;
  }

  private saveText(value: Saved<T>): Uint8Array {
    const { format, options } = this.settings;
    const text = encodeBytes<T>(format, value, this.type, options);
    let size = text.length;
    while (text[size - 1] === LINE_FEED) size--;
    this.checkSize(size);
    return size < text.length ? text : concat([text], 1).fill(LINE_FEED, size);
  }

  private saveShared(value: Saved<T>): Uint8Array {
    const ar = this.ar!;
    const start = ar.position;
    saveRoot<T>(ar, value, this.type, this.settings.options);
    if (ar.depth > 0) throw leftOpen();
    ar.flushStreamedValue(start);
    this.checkSize(ar.position - start);
    // The budget for holes in arrays is keyed by this object, so a copy gives each value its own.
    ar.identities &&= { ...ar.identities };
    const { parts } = this;
    return parts.length === 1 ? parts.pop()! : concat(parts.splice(0));
  }

  /**
   * Returns the byte order of a portable archive, which must not wait for a value: C++ reads it when it
   * makes its own archive, perhaps before it has asked for anything.
   */
  private openShared(): Uint8Array | undefined {
    const { format, options } = this.settings;
    const sink = { write: (part: Uint8Array): void => void this.parts.push(part) };
    (this.ar = new format.Output(sink, options) as BinaryWriter<unknown>).flush();
    return this.parts.pop();
  }

  /** A reader with the same options must be able to take the value. */
  private checkSize(size: number): void {
    const { maxSize } = this.settings;
    if (size === 0) throw takesNoBytes();
    if (size > maxSize) throw tooLarge(String(size), maxSize);
  }
}
