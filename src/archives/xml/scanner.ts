// Tuned: one pass over the bytes of XML into a document. What cereal writes is read four bytes at
// a time; other tags go to `Tags`, and other text to `Content`.

import { tooDeep } from "../../core/errors.js";
import { viewOf } from "../text/ascii.js";
import {
  Document,
  NodeFlag,
  Kind,
  Name,
  Slot,
  errorIn,
  growTape,
  locationIn,
} from "../text/read/document.js";
import { PADDING } from "../text/read/encoding.js";
import { Content, XML_SPELLING, isTag, skipRemark, unclosedRoot } from "./content.js";
import { Char, MAX_TAG_BYTES, isSpace } from "./syntax.js";
import { Tags } from "./tags.js";

// Subtracting from a word sets the top bit of the first byte that was too small, or zero.

/** The index of the first byte of a little-endian word that is not zero. */
function firstByte(word: number): number {
  return (31 - Math.clz32(word & -word)) >> 3;
}

/** Moves to the first byte that is below `0`, is `>` or `?`, or is not ASCII. */
function skipPlainName(view: DataView, at: number): number {
  for (; ; at += 4) {
    const word = view.getInt32(at, true);
    const ends = ((word | 0x01010101) ^ 0x3f3f3f3f) - 0x01010101;
    const stops = (word | (word - 0x30303030) | ends) & 0x80808080;
    if (stops !== 0) return at + firstByte(stops);
  }
}

/** Moves to the first byte that is a control, `<` or `&`, or is not ASCII. */
function skipPlainText(view: DataView, at: number): number {
  for (; ; at += 4) {
    const word = view.getInt32(at, true);
    const brackets = (word ^ 0x3c3c3c3c) - 0x01010101;
    const ampersands = (word ^ 0x26262626) - 0x01010101;
    const stops = (word | (word - 0x20202020) | brackets | ampersands) & 0x80808080;
    if (stops !== 0) return at + firstByte(stops);
  }
}

/** Moves past a line break and the tabs or spaces after it. */
function skipIndent(bytes: Uint8Array, view: DataView, at: number): number {
  if (bytes[at] === Char.Return) at++;
  if (bytes[at] !== Char.LineFeed) return at;
  const four = bytes[++at] === Char.Space ? 0x20202020 : 0x09090909;
  for (; ; at += 4) {
    const others = view.getInt32(at, true) ^ four;
    if (others !== 0) return at + firstByte(others);
  }
}

/** Whether the `length` bytes at two offsets are the same. */
function isSame(view: DataView, first: number, second: number, length: number): boolean {
  for (let index = 0; index < length; index += 4) {
    const others = view.getInt32(first + index, true) ^ view.getInt32(second + index, true);
    if (others !== 0) return index + firstByte(others) >= length;
  }
  return true;
}

/** Moves past all that may stand outside the root element, to a tag or the end of the input. */
function skipOutside(bytes: Uint8Array, at: number): number {
  for (; ; at = skipRemark(bytes, at)) {
    while (isSpace(bytes[at])) at++;
    if (at === bytes.length - PADDING) return at;
    if (bytes[at] === 0) throw unclosedRoot(bytes, at);
    if (bytes[at] !== Char.Less)
      throw errorIn(bytes, at, "malformed", "there is text outside the root element");
    if (bytes[at + 1] === Char.Slash)
      throw errorIn(bytes, at, "malformed", "this closing tag closes nothing");
    if (isTag(bytes, at)) return at;
  }
}

/** `bytes` ends in padding. */
export function parseXml(bytes: Uint8Array, maxDepth: number): Document {
  const view = viewOf(bytes);
  const tags = new Tags(bytes);
  const content = new Content(bytes);
  // Few files have an element in every 16 bytes, and untouched memory costs nothing.
  let tape: Int32Array = new Int32Array(Slot.Count * (16 + (bytes.length >> 4)));
  let at = skipOutside(bytes, 0);
  if (bytes[at] === 0) throw unclosedRoot(bytes, at);
  let node = 0;
  let parent = 0;
  let depth = 0;

  for (;;) {
    // Here a tag begins. If it is the parent's closing tag, these name the parent.
    let name = at + 1;
    let length: number;
    let isClosing = true;
    if (bytes[name] === Char.Slash) {
      name = tape[parent + Slot.NameStart];
      length = tape[parent] >> Name.Shift;
      // While an element is open, its end slot holds its parent.
      const outer = tape[parent + Slot.End];
      tape[parent + Slot.End] = node;
      parent = outer;
      depth--;
    } else {
      // The root is no node, and the deepest elements are values.
      if (depth > maxDepth + 1)
        throw tooDeep(`maxDepth (${maxDepth})`).locate(locationIn(bytes, at));
      if (node === tape.length) tape = growTape(tape);
      let start = skipPlainName(view, name);
      length = start - name;
      let info = length << Name.Shift;
      const isPlain = bytes[start] === Char.Greater && length > 0 && length < MAX_TAG_BYTES - 1;
      if (isPlain) start++;
      else {
        start = tags.open(at, start);
        info = tags.info;
        length = info >> Name.Shift;
        isClosing = !tags.isEmpty;
      }
      let end = (at = start);
      let hasChildren = false;
      if (isClosing) {
        const isText = bytes[start] > Char.Space;
        end = at = isText ? skipPlainText(view, start) : skipIndent(bytes, view, start);
        const next = bytes[at] === Char.Less ? bytes[at + 1] : 0;
        if (next > Char.Question && (!isText || at === start)) hasChildren = true;
        else if (next !== Char.Slash || !isText || bytes[at - 1] === Char.Space || depth === 0) {
          end = at = content.scan(start);
          hasChildren = bytes[at + 1] !== Char.Slash || depth === 0;
          if (hasChildren) info |= content.isBlank ? 0 : NodeFlag.Wide;
          else if (!isPlain && tags.preservesSpace) info |= content.flags;
          else if (content.start < 0) end = start;
          else {
            info |= content.flags;
            start = content.start;
            end = content.isBlank ? start : content.end;
          }
        }
      }
      tape[node] = hasChildren ? info : info | Kind.Text;
      tape[node + Slot.NameStart] = name;
      tape[node + Slot.Start] = start;
      tape[node + Slot.End] = hasChildren ? parent : end;
      node += Slot.Count;
      if (hasChildren) {
        parent = node - Slot.Count;
        depth++;
        continue;
      }
    }

    if (isClosing) {
      const end = at + 2 + length;
      const isPlain = bytes[end] === Char.Greater && isSame(view, at + 2, name, length);
      at = isPlain ? end + 1 : tags.close(at, name);
    }
    if (depth === 0) break;
    at = skipIndent(bytes, view, at);
    if (bytes[at] !== Char.Less || !isTag(bytes, at)) {
      at = content.scan(at);
      if (!content.isBlank) tape[parent] |= NodeFlag.Wide;
    }
  }

  if (bytes[(at = skipOutside(bytes, at))] !== 0)
    throw errorIn(bytes, at, "malformed", "XML has one root element, and this is a second");
  // The root is a node even if it is one empty tag.
  tape[Slot.Info] &= ~Kind.Mask;
  tape[Slot.End] = node;
  return new Document(tape, bytes, XML_SPELLING);
}
