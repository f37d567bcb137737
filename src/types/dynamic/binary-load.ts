// Tuned: nothing is allocated but the values themselves.

import { ArchiveError, mismatch, toArchiveError } from "../../core/errors.js";
import type { InputArchive } from "../../core/input-archive.js";
import { keepSpecimen } from "../../core/specimens.js";
import { Nesting, Tag } from "./binary-tags.js";
import { KINDS } from "./built-ins.js";
import { ByteInput, endsEarly, malformed } from "./byte-stream.js";
import { type ClassList, INSTANCE_DEPTH, type Listed } from "./classes.js";
import { ARRAY_BUFFER, type Container, type DynamicContext, make, repeatedKey } from "./kinds.js";
import { checkEntries, checkItems, parseDigits } from "./limits.js";
import { LoadedShape, type Values } from "./shapes.js";

// Nested arrays can each claim the rest of the input, so only short ones are allocated in advance.
const MAX_PREALLOCATED = 1 << 14;

class Decoder extends ByteInput implements DynamicContext, Values {
  used: Set<unknown> | undefined = undefined;
  /** By id. */
  readonly objects: unknown[] = [];
  readonly instances: unknown[] = [];
  private instanceCount = 0;
  private readonly shapes: LoadedShape[] = [];
  private readonly putOff: [object, Container][] = [];
  private readonly runs: string[] = [];
  private runCount = 0;
  private text = "";
  private textPos = 0;

  constructor(
    bytes: Uint8Array,
    readonly ar: InputArchive,
    readonly classes: ClassList,
  ) {
    super(bytes);
  }

  /** Returns the class of each instance. */
  head(): Listed[] {
    const named: Listed[] = [];
    const classes: Listed[] = [];
    for (let left = checkItems(this.count()); left > 0; left--) {
      const index = this.varint();
      if (index === named.length) named.push(this.classes.named(this.run()));
      classes.push(known(named, index, "class"));
    }
    for (let left = checkItems(this.count()); left > 0; left--) this.runs.push(this.run());
    return classes;
  }

  body(): unknown {
    const root = this.value(0);
    for (const [target, kind] of this.putOff) kind.fill(target as never, this.value(0), this);
    const isAllRead =
      this.pos === this.bytes.length &&
      this.instanceCount === this.instances.length &&
      this.runCount === this.runs.length &&
      this.textPos === this.text.length;
    if (isAllRead) return root;
    throw malformed("a part of this dynamic value is left over");
  }

  value(depth: number): unknown {
    const tag = this.bytes[this.take(1)];
    if (tag < Tag.ShortString) return tag;
    if (tag < Tag.EarlyShape) return this.string(tag - Tag.ShortString);
    if (depth > Nesting.Most) throw malformed("this dynamic value nests deeper than any saved one");
    if (tag < Tag.ShortArray)
      return known(this.shapes, tag - Tag.EarlyShape, "shape").read(this, depth + 1);
    if (tag < Tag.Undefined) return this.items(tag - Tag.ShortArray, depth + 1);
    switch (tag) {
      case Tag.Undefined:
        return undefined;
      case Tag.Null:
        return null;
      case Tag.False:
        return false;
      case Tag.True:
        return true;
      case Tag.Uint8:
        return this.bytes[this.take(1)];
      case Tag.Int16:
        return this.view.getInt16(this.take(2), true);
      case Tag.Int32:
        return this.view.getInt32(this.take(4), true);
      case Tag.Float32:
        return this.view.getFloat32(this.take(4), true);
      case Tag.Float64:
        return this.view.getFloat64(this.take(8), true);
      case Tag.String:
        return this.string(this.varint());
      default:
        return this.other(tag, depth + 1);
    }
  }

  private other(tag: number, depth: number): unknown {
    switch (tag) {
      case Tag.BigInt:
        return parseDigits(this.value(depth));
      case Tag.Array:
        return this.items(checkItems(this.count()), depth);
      case Tag.NewShape:
        return this.newShape(depth).read(this, depth);
      case Tag.Shape:
        return known(this.shapes, this.varint(), "shape").read(this, depth);
      case Tag.Reference:
        return known(this.objects, this.varint(), "object");
      case Tag.Map:
        return this.map(depth);
      case Tag.Set:
        return this.set(depth);
      case Tag.Date:
        return this.date();
      case Tag.ArrayBuffer: {
        const start = this.take(this.count());
        return this.register(make(ARRAY_BUFFER, this.bytes.subarray(start, this.pos)));
      }
      case Tag.Kind:
      case Tag.Later:
        return this.builtIn(tag === Tag.Later, depth);
      case Tag.Instance:
        return this.register(known(this.instances, this.instanceCount++, "instance"));
      default:
        throw mismatch("the tag of a dynamic value", tag, "malformed");
    }
  }

  private register<T>(object: T): T {
    checkItems(this.objects.push(object));
    return object;
  }

  private string(length: number): string {
    let start = this.textPos;
    if (start + length > this.text.length) {
      if (start < this.text.length) throw malformed("a string runs past the end of its text");
      this.text = this.runs[this.runCount++] ?? "";
      if (length > this.text.length) throw endsEarly();
      start = 0;
    }
    return this.text.slice(start, (this.textPos = start + length));
  }

  private items(length: number, depth: number): unknown[] {
    const items = this.register(new Array<unknown>(Math.min(length, MAX_PREALLOCATED)));
    for (let index = 0; index < length; index++) items[index] = this.value(depth);
    return items;
  }

  private newShape(depth: number): LoadedShape {
    const keys = new Set<string>();
    for (let left = checkEntries(this.count(), "keys in an object"); left > 0; left--) {
      const key = this.value(depth);
      if (typeof key !== "string") throw mismatch("a string as a key", key, "malformed");
      if (keys.size === keys.add(key).size) throw repeatedKey(key);
    }
    const shape = new LoadedShape([...keys], this.ar.codeDialect !== undefined);
    this.shapes.push(shape);
    return shape;
  }

  private map(depth: number): Map<unknown, unknown> {
    const map = this.register(new Map<unknown, unknown>());
    for (let left = checkEntries(this.count(), "entries in a Map"); left > 0; left--) {
      const key = this.value(depth);
      if (map.size === map.set(key, this.value(depth)).size) throw repeatedKey(key);
    }
    return map;
  }

  private set(depth: number): Set<unknown> {
    const set = this.register(new Set<unknown>());
    for (let left = checkEntries(this.count(), "items in a Set"); left > 0; left--) {
      const item = this.value(depth);
      if (set.size === set.add(item).size) throw repeatedKey(item);
    }
    return set;
  }

  private date(): Date {
    const time = this.view.getFloat64(this.take(8), true);
    const date = new Date(time);
    if (Object.is(date.getTime(), time)) return this.register(date);
    throw mismatch("milliseconds that a Date can hold", time, "out_of_range");
  }

  private builtIn(isPutOff: boolean, depth: number): object {
    const kind = KINDS[this.varint()];
    if (!kind)
      throw new ArchiveError("version", "a later release saved this kind of value; upgrade");
    if ("make" in kind) {
      // A buffer made from a view would be a copy, of which a few bytes could ask for any number.
      if (isPutOff || kind === ARRAY_BUFFER) throw malformed(`no ${kind.name} is stored this way`);
      const id = this.objects.push(undefined) - 1;
      return (this.objects[id] = make(kind, this.value(depth)));
    }
    const target = this.register(kind.create());
    if (isPutOff) this.putOff.push([target, kind]);
    else kind.fill(target as never, this.value(depth), this);
    return target;
  }
}

function known<T>(table: readonly T[], index: number, what: string): T {
  const found = table[index];
  if (found !== undefined) return found;
  throw malformed(`this refers to ${what} ${index}, which has not been stored`);
}

export function loadBinary(ar: InputArchive, classes: ClassList): unknown {
  const bytes = ar.readBytes(ar.readSize(1), 1);
  const decoder = new Decoder(bytes, ar, classes);
  keepSpecimen(Decoder, () => new Decoder(new Uint8Array(), {} as InputArchive, {} as ClassList));
  keepSpecimen(LoadedShape, () => new LoadedShape([], false));
  let hasMovedOn = false;
  try {
    const listed = decoder.head();
    hasMovedOn = listed.length > 0;
    ar.chargeDepth(INSTANCE_DEPTH);
    for (const { pointer } of listed) decoder.instances.push(ar.read(null, pointer));
    ar.chargeDepth(-INSTANCE_DEPTH);
    return decoder.body();
  } catch (thrown) {
    throw ar.errorAt(toArchiveError(thrown), hasMovedOn ? 0 : bytes.length - decoder.pos);
  }
}
