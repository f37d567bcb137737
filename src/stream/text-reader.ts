import { utf16Order } from "../archives/text/read/encoding.js";
import { isSpace } from "../archives/xml/syntax.js";
import { ArchiveError, type InputLocation, toArchiveError } from "../core/errors.js";
import { concat } from "../core/io.js";
import { type Boundary, Finding } from "./boundary.js";
import { ChunkReader } from "./chunk-reader.js";
import { JsonBoundary } from "./json-boundary.js";
import { Lines } from "./lines.js";
import { type StreamSettings, tooLarge } from "./options.js";
import { NO_VALUE } from "./stage.js";
import { XmlBoundary } from "./xml-boundary.js";

const UTF8_MARK = [0xef, 0xbb, 0xbf];
const UTF16_MARKS: Readonly<Record<string, number[]>> = {
  "utf-16le": [0xff, 0xfe],
  "utf-16be": [0xfe, 0xff],
};

/** Cuts text into documents, and loads each once it is whole. */
export class TextReader<T> extends ChunkReader<T> {
  private readonly boundary: Boundary;
  private readonly lines = new Lines();
  private hasEnded = false;
  /** How many of the held bytes the boundary has seen. With none, the stream is between documents. */
  private scanned = 0;
  /** The bytes of a code unit, which are 2 in UTF-16; 0 until the first bytes have shown that. */
  private width = 0;
  /** The byte-order mark of the stream's encoding. */
  private mark = UTF8_MARK;
  /** Whether to put the stream's mark before each document, for the parser to see the encoding. */
  private repeatsMark = false;
  /** Holds one code unit of UTF-16 as a byte. */
  private readonly unit = new DataView(new ArrayBuffer(1));

  /** `decode` gets a view of the held bytes, which it must not keep. */
  constructor(
    settings: StreamSettings,
    private readonly decode: (document: Uint8Array) => T,
  ) {
    super(settings);
    this.boundary = settings.syntax === "json" ? new JsonBoundary() : new XmlBoundary();
  }

  /** After a failure, the digits that have come may be only part of a number. */
  end(hasFailed: boolean): void {
    this.hasEnded = !hasFailed;
  }

  /** `read` has given the rest to the parser, which knows what is missing. */
  expectEnd(): void {}

  read(): T | typeof NO_VALUE {
    const { held, boundary } = this;
    if (this.width === 0 && !this.findEncoding()) return NO_VALUE;
    for (;;) {
      if (this.scanned === 0 && !this.skipGap()) return NO_VALUE;
      const found = this.scan();
      const { maxSize } = this.settings;
      if (this.scanned > maxSize) throw this.placed(tooLarge(`more than ${maxSize}`, maxSize));
      if (found === Finding.Nothing) {
        if (!this.hasEnded) return NO_VALUE;
        this.scanned = held.length;
        if (!boundary.isInFiller) return this.load(found);
      } else if (found !== Finding.Filler) return this.load(found);
      this.consume(this.scanned);
    }
  }

  private load(found: Finding): T {
    const { bytes, start } = this.held;
    let document: Uint8Array = bytes.subarray(start, start + this.scanned);
    if (this.repeatsMark) document = concat([Uint8Array.from(this.mark), document]);
    // With nothing after it, the parser would take `nul` for a `null` that is cut short.
    if (found === Finding.Word) document = concat([document, this.space()]);
    let value: T;
    try {
      value = this.decode(document);
    } catch (thrown) {
      const error = toArchiveError(thrown);
      if (found !== Finding.Fault || error.code !== "truncated") throw this.placed(error);
      // The parser saw an end only because the document was cut at the fault.
      const reason = "this document breaks off, and other text follows it";
      throw this.placed(new ArchiveError("malformed", reason).locate(error));
    }
    this.consume(this.scanned);
    this.index++;
    return value;
  }

  /** A space in the stream's encoding. */
  private space(): Uint8Array {
    const bytes = new Uint8Array(this.width);
    bytes[this.mark === UTF16_MARKS["utf-16be"] ? 1 : 0] = 0x20;
    return bytes;
  }

  /** Tells UTF-16 from the first bytes. It waits for more only while those cannot be a document. */
  private findEncoding(): boolean {
    const { bytes, start, length } = this.held;
    const head = bytes.subarray(start, start + Math.min(length, 4));
    const needed = head[0] === 0 || head[1] === 0 ? 4 : 2;
    if (length < needed && !this.hasEnded) return false;
    const order = utf16Order(head);
    this.width = order ? 2 : 1;
    this.mark = order ? UTF16_MARKS[order] : UTF8_MARK;
    this.repeatsMark = order !== undefined;
    return true;
  }

  /** Passes over white space and byte-order marks. Returns whether something else follows. */
  private skipGap(): boolean {
    const { held, mark, width } = this;
    while (held.length >= width) {
      const { bytes, start, length } = held;
      if (isSpace(this.unitAt(start))) {
        this.consume(width);
        continue;
      }
      for (let index = 0; index < mark.length; index++) {
        if (index === length) return this.hasEnded;
        if (bytes[start + index] !== mark[index]) return true;
      }
      held.consume(mark.length);
      // A mark overrides an XML declaration or `stringEncoding`. Otherwise UTF-8 is the default.
      const { syntax, options } = this.settings;
      this.repeatsMark ||= syntax === "xml" || options?.stringEncoding !== undefined;
    }
    return this.hasEnded && held.length > 0;
  }

  /** Goes one code unit past `maxSize`, since only that unit shows where a bare number ends. */
  private scan(): Finding {
    const { boundary, width } = this;
    const { view, start } = this.held;
    const end = Math.min(this.held.end, start + this.settings.maxSize + width);
    if (width === 1) {
      this.scanned = boundary.scan(view, start + this.scanned, end) - start;
      return boundary.found;
    }
    while (start + this.scanned + width <= end) {
      this.scanned += width * boundary.scan(this.narrowed(start + this.scanned), 0, 1);
      if (boundary.found !== Finding.Nothing) return boundary.found;
    }
    return Finding.Nothing;
  }

  /**
   * A code unit as one byte, so that `Lines` and the boundaries need to know only UTF-8. Beyond ASCII it
   * is a lead byte, or for the second half of a surrogate pair a continuation byte, which takes no column.
   */
  private unitAt(at: number): number {
    const { bytes } = this.held;
    if (this.width === 1) return bytes[at];
    const low = this.mark[0] === 0xff ? 0 : 1;
    const unit = bytes[at + low] | (bytes[at + 1 - low] << 8);
    if (unit < 0x80) return unit;
    return unit >> 10 === 0x37 ? 0x80 : 0xc0;
  }

  private narrowed(at: number): DataView {
    this.unit.setUint8(0, this.unitAt(at));
    return this.unit;
  }

  private consume(count: number): void {
    const { held, lines } = this;
    const end = held.start + count;
    if (this.width === 1) lines.pass(held.view, held.start, end);
    else for (let at = held.start; at < end; at += 2) lines.pass(this.narrowed(at), 0, 1);
    held.consume(count);
    this.scanned = 0;
  }

  protected placeOf(error: ArchiveError): InputLocation {
    return { offset: this.held.offset, ...this.lines.placeOf(error) };
  }
}
