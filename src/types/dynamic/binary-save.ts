// Tuned: one pass that keeps no path. When it fails, the outline finds the place.

import type { Fields } from "../../core/fields.js";
import type { OutputArchive } from "../../core/output-archive.js";
import { keepSpecimen } from "../../core/specimens.js";
import { Nesting, Tag } from "./binary-tags.js";
import { KINDS } from "./built-ins.js";
import { ByteOutput, LONGEST_RUN } from "./byte-stream.js";
import { type ClassList, INSTANCE_DEPTH, Listed } from "./classes.js";
import { classify, notData } from "./classify.js";
import {
  ARRAY,
  ARRAY_BUFFER,
  DATE,
  type ObjectKind,
  LIST,
  MAP,
  OBJECT,
  SET,
  holesIn,
} from "./kinds.js";
import { digitsOf, spendHoles } from "./limits.js";
import { ValueOutline, blameAt, changedMeanwhile } from "./outline.js";

// Larger buffers are not kept for the next save.
const LARGEST_SPARE = 1 << 22;
const { hasOwnProperty } = Object.prototype;

/** A sequence of keys, in a tree of all those seen. */
class KeySequence {
  index = -1;
  keys: string[] | undefined = undefined;
  /** The longer shape that was used last. */
  next: KeySequence | undefined = undefined;
  private others: Map<string, KeySequence> | undefined = undefined;

  constructor(readonly key: string) {}

  turnTo(key: string): KeySequence {
    if (!this.next) return (this.next = new KeySequence(key));
    this.others ??= new Map([[this.next.key, this.next]]);
    let shape = this.others.get(key);
    if (!shape) this.others.set(key, (shape = new KeySequence(key)));
    return (this.next = shape);
  }
}

class Encoder {
  readonly runs: string[] = [];
  readonly instances: [object, Listed][] = [];
  /** The object that the archive is to blame, if it refuses one. */
  suspect: object | undefined = undefined;
  private run = "";
  private readonly noKeys = new KeySequence("");
  private shapeCount = 0;
  /** A Set takes one look-up an object where a Map takes two, so ids wait for the first repeat. */
  private readonly seen = new Set<object>();
  private ids: Map<object, number> | undefined = undefined;
  private readonly putOff: [object, ObjectKind][] = [];

  constructor(
    private readonly out: ByteOutput,
    private readonly ar: OutputArchive,
    private readonly classes: ClassList,
  ) {}

  encode(root: unknown): void {
    this.value(root, 0);
    for (const [value, kind] of this.putOff) this.value(kind.pack(value as never, this.classes), 0);
    if (this.run !== "") this.runs.push(this.run);
  }

  private value(value: unknown, depth: number): void {
    if (typeof value === "string") this.string(value);
    else if (typeof value === "number") this.number(value);
    else if (typeof value === "object") {
      if (value === null) this.out.byte(Tag.Null);
      else this.object(value, depth);
    } else if (typeof value === "boolean") this.out.byte(value ? Tag.True : Tag.False);
    else if (value === undefined) this.out.byte(Tag.Undefined);
    else if (typeof value === "bigint") {
      this.out.byte(Tag.BigInt);
      this.string(digitsOf(value));
    } else throw notData(value);
  }

  private string(text: string): void {
    const { length } = text;
    if (length < 64) this.out.byte(Tag.ShortString + length);
    else this.counted(Tag.String, length);
    if (this.run.length + length <= LONGEST_RUN) this.run += text;
    else if (length > 0) {
      if (this.run !== "") this.runs.push(this.run);
      this.run = text;
    }
  }

  private number(value: number): void {
    const { out } = this;
    const at = out.reserve(5);
    const { view } = out;
    if ((value | 0) === value && (value !== 0 || 1 / value > 0)) {
      if (value >>> 0 < 64) return out.byte(value);
      const size = value >>> 0 < 256 ? 1 : (value << 16) >> 16 === value ? 2 : 4;
      out.bytes[at] = Tag.Uint8 + (size >> 1);
      // The low bytes come first, so the narrower forms are a prefix of these four.
      view.setInt32(at + 1, value, true);
      out.pos = at + 1 + size;
    } else if (Math.fround(value) === value) {
      out.bytes[at] = Tag.Float32;
      view.setFloat32(at + 1, value, true);
      out.pos = at + 5;
    } else this.float64(Tag.Float64, value);
  }

  private float64(tag: Tag, value: number): void {
    const { out } = this;
    const at = out.reserve(9);
    out.view.setUint8(at, tag);
    // A NaN may have any bits, and equal values should have equal bytes.
    if (value === value) out.view.setFloat64(at + 1, value, true);
    else out.view.setBigUint64(at + 1, 0x7ff8000000000000n, true);
    out.pos = at + 9;
  }

  private counted(tag: Tag, count: number): void {
    this.out.byte(tag);
    this.out.varint(count);
  }

  /** The id of an object that was seen before; otherwise it gets the next one. */
  private earlierId(value: object): number | undefined {
    let { ids } = this;
    if (!ids) {
      const { seen } = this;
      if (seen.size < seen.add(value).size) return undefined;
      ids = this.ids = new Map();
      for (const object of seen) ids.set(object, ids.size);
      seen.clear();
    }
    const id = ids.get(value);
    if (id === undefined) ids.set(value, ids.size);
    return id;
  }

  private object(value: object, depth: number): void {
    const id = this.earlierId(value);
    if (id !== undefined) return this.counted(Tag.Reference, id);
    const kind = classify(value, this.classes);
    if (kind === OBJECT && depth < Nesting.PutOff) this.fields(value as Fields, depth + 1);
    else if (kind === LIST && depth < Nesting.PutOff) this.items(value as unknown[], depth + 1);
    else if (kind instanceof Listed) {
      this.out.byte(Tag.Instance);
      this.instances.push([value, kind]);
    } else this.other(value, kind, depth);
  }

  // `for…in` allocates nothing, and makes both the own-key test and the load nearly free.
  private fields(object: Fields, depth: number): void {
    let shape = this.noKeys;
    for (const key in object) {
      if (!hasOwnProperty.call(object, key)) continue;
      const { next } = shape;
      shape = next !== undefined && next.key === key ? next : shape.turnTo(key);
    }
    if (shape.index < 0) {
      shape.index = this.shapeCount++;
      shape.keys = Object.keys(object);
      this.counted(Tag.NewShape, shape.keys.length);
      for (const key of shape.keys) this.string(key);
    } else if (shape.index < 64) this.out.byte(Tag.EarlyShape + shape.index);
    else this.counted(Tag.Shape, shape.index);
    const keys = shape.keys!;
    let count = 0;
    for (const key in object) {
      if (!hasOwnProperty.call(object, key)) continue;
      if (key !== keys[count++]) throw changedMeanwhile();
      this.value(object[key], depth);
    }
    if (count !== keys.length) throw changedMeanwhile();
  }

  private items(items: unknown[], depth: number): void {
    const { length } = items;
    if (length < 32) this.out.byte(Tag.ShortArray + length);
    else this.counted(Tag.Array, length);
    for (let index = 0; index < length; index++) this.value(items[index], depth);
  }

  private other(value: object, kind: ObjectKind, depth: number): void {
    if (kind === DATE) return this.float64(Tag.Date, (value as Date).getTime());
    if (kind === ARRAY_BUFFER) {
      const bytes = kind.pack(value as never, this.classes) as Uint8Array;
      this.counted(Tag.ArrayBuffer, bytes.length);
      return this.out.append(bytes);
    }
    if (kind === ARRAY) {
      this.suspect = value;
      spendHoles(this.ar, holesIn(value, (value as unknown[]).length));
      this.suspect = undefined;
    }
    const isLeaf = "make" in kind;
    if (!isLeaf && depth + Nesting.Payload >= Nesting.PutOff) {
      this.counted(Tag.Later, KINDS.indexOf(kind));
      this.putOff.push([value, kind]);
    } else if (kind === MAP || kind === SET) {
      let left = (value as Set<unknown>).size;
      this.counted(kind === MAP ? Tag.Map : Tag.Set, left);
      (value as Map<unknown, unknown>).forEach((item, key) => {
        if (kind === MAP) this.value(key, depth + 1);
        this.value(item, depth + 1);
        left--;
      });
      if (left !== 0) throw changedMeanwhile();
    } else {
      this.counted(Tag.Kind, KINDS.indexOf(kind));
      this.value(kind.pack(value as never, this.classes), isLeaf ? 0 : depth + 1);
    }
  }
}

function writeHead(head: ByteOutput, { runs, instances }: Encoder): void {
  head.varint(instances.length);
  const classes = new Map<Listed, number>();
  for (const [, listed] of instances) {
    head.varint(classes.get(listed) ?? classes.size);
    if (classes.has(listed)) continue;
    classes.set(listed, classes.size);
    head.run(listed.name);
  }
  head.varint(runs.length);
  for (const run of runs) head.run(run);
}

// A save takes these away, which leaves none for one that a getter or a sink runs meanwhile.
let spare: [ByteOutput, ByteOutput] | undefined;

export function saveBinary(ar: OutputArchive, value: unknown, classes: ClassList): void {
  const buffers = spare ?? [new ByteOutput(), new ByteOutput()];
  const [whole, body] = buffers;
  spare = undefined;
  whole.pos = body.pos = 0;
  const encoder = new Encoder(body, ar, classes);
  keepSpecimen(Encoder, () => new Encoder(new ByteOutput(), {} as OutputArchive, {} as ClassList));
  try {
    encoder.encode(value);
  } catch (thrown) {
    throw blameAt(thrown, new ValueOutline(value, classes).branches.get(encoder.suspect!));
  }
  writeHead(whole, encoder);
  whole.append(body.bytes.subarray(0, body.pos));
  ar.writeSize(whole.pos);
  ar.writeBytes(whole.bytes.subarray(0, whole.pos), 1);
  if (whole.pos <= LARGEST_SPARE) spare = buffers;

  ar.chargeDepth(INSTANCE_DEPTH);
  for (const [instance, { pointer }] of encoder.instances) {
    try {
      ar.write(null, instance, pointer);
    } catch (thrown) {
      throw blameAt(thrown, new ValueOutline(value, classes).branches.get(instance));
    }
  }
  ar.chargeDepth(-INSTANCE_DEPTH);
}
