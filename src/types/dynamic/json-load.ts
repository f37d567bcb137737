// Tuned: a value with no declaration, read in one pass. An object mostly has the keys of an earlier
// one, so a key is first compared with the bytes of the one that came next last time.

import type { JsonScanner } from "../../core/direct-json.js";
import { type Fields, setField } from "../../core/fields.js";
import { keepSpecimen } from "../../core/specimens.js";
import { MAX_TREE_LEVELS, type TreeForm } from "./tree-form.js";

const QUOTE = 0x22;
const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_ARRAY = 0x5b;
const CLOSE_ARRAY = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
// As little-endian words.
const TRUE = 0x65757274;
const FALS = 0x736c6166;
const NULL = 0x6c6c756e;
const LONGEST_KEY = 1024;
// An object with more keys is a table, whose values are alike.
const MOST_FIELDS = 32;

/** Thrown where the archive has to take over. It is no Error, whose stack would take time. */
const GIVE_UP = {};

/** A key, after a certain sequence of others. */
class KnownKey {
  /** The key that followed last time, and where the keys of an object under this one begin. */
  next: KnownKey | undefined = undefined;
  inner: KnownKey | undefined = undefined;

  constructor(
    readonly name: string,
    /** Where its text first stood, with the quotes. */
    readonly start: number,
    readonly length: number,
  ) {}
}

const noKey = (): KnownKey => new KnownKey("", 0, 0);

class TreeReader {
  private readonly bytes: Uint8Array;
  private readonly view: DataView;

  constructor(
    private readonly reader: JsonScanner,
    private readonly form: TreeForm,
  ) {
    this.bytes = reader.bytes;
    this.view = reader.view;
    keepSpecimen(TreeReader, () => {
      const bytes = new Uint8Array();
      return new TreeReader(
        { bytes, view: new DataView(bytes.buffer) } as JsonScanner,
        {} as TreeForm,
      );
    });
    keepSpecimen(KnownKey, noKey);
  }

  document(name: string | null): unknown {
    const { reader } = this;
    if (name !== null) {
      this.expect(OPEN_OBJECT);
      this.peek();
      if (reader.string(reader.at) !== name) throw GIVE_UP;
      this.expect(COLON);
    }
    const value = this.value(noKey(), 0);
    if (name !== null) this.expect(CLOSE_OBJECT);
    this.peek();
    return value;
  }

  /** Moves past white space, and returns the byte there. */
  private peek(): number {
    const { bytes, reader } = this;
    const byte = bytes[reader.at];
    return byte > 0x20 ? byte : bytes[(reader.at = reader.skip(reader.at))];
  }

  private take(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.reader.at++;
    return true;
  }

  private expect(byte: number): void {
    if (!this.take(byte)) throw GIVE_UP;
  }

  private value(under: KnownKey, level: number): unknown {
    const { reader } = this;
    const byte = this.peek();
    const { at } = reader;
    if (byte === QUOTE) {
      const text = reader.string(at);
      if (text !== undefined) return text;
    } else if (byte <= 0x39) {
      const number = reader.float(at);
      if (number === number) return number;
    } else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) {
      reader.at++;
      if (level > MAX_TREE_LEVELS) throw GIVE_UP;
      return byte === OPEN_ARRAY ? this.items(under, level + 1) : this.fields(under, level + 1);
    } else {
      const word = this.view.getInt32(at, true);
      reader.at += 4;
      if (word === TRUE) return true;
      if (word === NULL) return null;
      if (word === FALS && this.bytes[reader.at++] === 0x65) return false;
    }
    throw GIVE_UP;
  }

  private items(under: KnownKey, level: number): unknown[] {
    const items: unknown[] = [];
    if (this.take(CLOSE_ARRAY)) return items;
    do items.push(this.value(under, level));
    while (this.take(COMMA));
    this.expect(CLOSE_ARRAY);
    // An array that was pushed to has room for 17 items, which a short one should not keep.
    return items.length < 17 ? items.slice() : items;
  }

  private fields(under: KnownKey, level: number): unknown {
    const object: Fields = {};
    if (this.take(CLOSE_OBJECT)) return object;
    const first = (under.inner ??= noKey());
    let last = first;
    let count = 0;
    do {
      this.peek();
      const key = last.next && this.skips(last.next) ? last.next : this.newKey(object);
      this.expect(COLON);
      const value = this.value(++count > MOST_FIELDS ? first : key, level);
      last.next = key;
      if (!this.form.isPlainKey(key.name)) {
        if (last !== first) throw GIVE_UP;
        this.expect(CLOSE_OBJECT);
        return this.form.fromTagged(key.name, value);
      }
      setField(object, key.name, value);
      last = key;
    } while (this.take(COMMA));
    this.expect(CLOSE_OBJECT);
    return object;
  }

  /** Moves past the key if it stands here. Zeros follow the text, so no read passes them. */
  private skips({ start, length }: KnownKey): boolean {
    const { bytes, reader, view } = this;
    const { at } = reader;
    let index = 0;
    for (; index + 4 <= length; index += 4)
      if (view.getInt32(at + index, true) !== view.getInt32(start + index, true)) return false;
    for (; index < length; index++) if (bytes[at + index] !== bytes[start + index]) return false;
    reader.at = at + length;
    return true;
  }

  /** Only a new sequence of keys can have one twice. */
  private newKey(object: Fields): KnownKey {
    const { reader } = this;
    const start = reader.at;
    const name = reader.string(start);
    if (name === undefined || name.length > LONGEST_KEY || name.includes("\0")) throw GIVE_UP;
    if (Object.hasOwn(object, name)) throw GIVE_UP;
    return new KnownKey(name, start, reader.at - start);
  }
}

export function loadJson(scanner: JsonScanner, key: string | null, form: TreeForm): unknown {
  return new TreeReader(scanner, form).document(key);
}
