import { shorten } from "../../core/errors.js";
import { putCodePoint } from "../bytes/byte-writer.js";
import { Document, Flag, Kind, Name, Slot, errorIn } from "../text/read/document.js";
import { isSpace, nameEnd } from "./syntax.js";

const ENTITIES = /* @__PURE__ */ new Map([
  ["lt", 0x3c],
  ["gt", 0x3e],
  ["amp", 0x26],
  ["quot", 0x22],
  ["apos", 0x27],
]);

/** The character that `&name;` stands for, if it is one that XML text can hold. */
function referenced(name: string): number | undefined {
  if (!/^#(\d+|x[\da-fA-F]+)$/.test(name)) return ENTITIES.get(name);
  const point = Number(`0${name.slice(1)}`);
  return point > 0 && point <= 0x10ffff && point >> 11 !== 0x1b ? point : undefined;
}

/** Turns elements and text, in document order, into a document. The root has depth 1. */
export class DocumentBuilder {
  private readonly tape: Int32Array;
  /** The decoded text of every element, as UTF-8. It is never longer than its source. */
  private readonly values: Uint8Array;
  private readonly open: number[] = [];
  private nextNode = 0;
  private size = 0;

  // Of the element started last: its text runs from `textStart` to `size`, and what trimming leaves
  // of it from `keptStart` (-1 while that is nothing) to `keptEnd`.
  private textStart = 0;
  private keptStart = -1;
  private keptEnd = 0;
  private preservesSpace = false;

  constructor(
    private readonly source: Uint8Array,
    elementCount: number,
  ) {
    this.tape = new Int32Array(Slot.Count * elementCount);
    this.values = new Uint8Array(source.length);
  }

  startElement(depth: number, nameStart: number, preservesSpace: boolean): void {
    const { tape, source, open } = this;
    this.closeTo(depth - 1);
    const parent = open.length > 0 ? open[open.length - 1] : -1;
    if (parent >= 0 && (tape[parent] & Kind.Mask) === Kind.Text) {
      tape[parent] &= ~(Kind.Mask | Flag.Wide);
      if (this.keptStart >= 0) tape[parent] |= Flag.Wide;
      this.size = this.textStart;
    }
    const end = nameEnd(source, nameStart);
    let bits = 0;
    for (let at = nameStart; at < end; at++) bits |= source[at];
    const node = this.nextNode;
    tape[node] =
      ((end - nameStart) << Name.Shift) | (bits >= 0x80 ? Flag.ComplexName : 0) | Kind.Text;
    tape[node + Slot.NameStart] = nameStart;
    open.push(node);
    this.nextNode += Slot.Count;
    this.textStart = this.size;
    this.keptStart = -1;
    this.preservesSpace = preservesSpace;
  }

  addText(depth: number, text: string): void {
    const { tape, values } = this;
    this.closeTo(depth);
    const node = this.open[depth - 1];
    if ((tape[node] & Kind.Mask) === Kind.Object) {
      if (!isBlank(text)) tape[node] |= Flag.Wide;
      return;
    }
    let { size } = this;
    for (let index = 0; index < text.length; index++) {
      let point = text.codePointAt(index)!;
      // Only raw white space is trimmed: a reference or CDATA is there on purpose.
      const isKept = !isSpace(point);
      if (point > 0xffff) index++;
      else if (point === 0x26) {
        const end = text.indexOf(";", index);
        point = this.reference(text.slice(index + 1, end), node);
        index = end;
      }
      if (isKept && this.keptStart < 0) this.keptStart = size;
      if (point < 0x80) values[size++] = point;
      else {
        size = putCodePoint(values, size, point);
        tape[node] |= Flag.Wide;
      }
      if (isKept) this.keptEnd = size;
    }
    this.size = size;
  }

  /** The contents of a CDATA section, by their place in the source. */
  addData(depth: number, start: number, end: number): void {
    const { tape, source, values } = this;
    this.closeTo(depth);
    const node = this.open[depth - 1];
    const isAmongElements = (tape[node] & Kind.Mask) === Kind.Object;
    for (let at = start; at < end; at++) {
      const byte = source[at];
      if (isAmongElements ? !isSpace(byte) : byte >= 0x80) tape[node] |= Flag.Wide;
      if (isAmongElements || (byte === 0x0d && source[at + 1] === 0x0a)) continue;
      if (this.keptStart < 0) this.keptStart = this.size;
      values[this.size++] = byte === 0x0d ? 0x0a : byte;
      this.keptEnd = this.size;
    }
  }

  finish(): Document {
    const { tape } = this;
    const isRootEmpty = this.nextNode === Slot.Count;
    const hasText = this.keptStart >= 0;
    this.closeTo(0);
    if (isRootEmpty) {
      tape[0] = (tape[0] & ~(Kind.Mask | Flag.Wide)) | (hasText ? Flag.Wide : 0);
      tape[Slot.End] = Slot.Count;
    }
    return new Document(tape, this.source, this.values);
  }

  private closeTo(depth: number): void {
    const { tape, open } = this;
    while (open.length > depth) {
      const node = open.pop()!;
      if ((tape[node] & Kind.Mask) === Kind.Object) tape[node + Slot.End] = this.nextNode;
      else if (this.preservesSpace || this.keptStart >= 0) {
        tape[node + Slot.Start] = this.preservesSpace ? this.textStart : this.keptStart;
        tape[node + Slot.End] = this.preservesSpace ? this.size : this.keptEnd;
      }
    }
  }

  private reference(name: string, node: number): number {
    const point = referenced(name);
    if (point !== undefined) return point;
    const reason = `&${shorten(name)}; is no character that XML knows; write the character itself, or & as &amp;`;
    throw errorIn(this.source, this.tape[node + Slot.NameStart] - 1, "malformed", reason);
  }
}

function isBlank(text: string): boolean {
  for (let index = 0; index < text.length; index++)
    if (!isSpace(text.charCodeAt(index))) return false;
  return true;
}
