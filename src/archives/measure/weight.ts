import { type PathStep, isObject, mismatch } from "../../core/errors.js";
import type { OutputOptions } from "../../core/options.js";
import type { Saved, Type, TypeLike } from "../../core/type.js";
import { ARRAY_BUFFER, holdsNumbersInline, primitiveWeight, shallowWeight } from "./heap-model.js";
import { SilentArchive } from "../../core/silent-archive.js";

/** Where the weight of a value lies. In a path, `[]` stands for all the items of a container. */
export interface WeightReport {
  /** What `weightInBytes` returns. */
  bytes: number;
  /** Every path with all that lies below it, heaviest first. `count` is how many values it has. */
  paths: { path: string; bytes: number; count: number }[];
  /** Properties that hold objects which no hook visited, and which are therefore not counted. */
  hidden: { path: string; count: number }[];
}

/** The sums for one path. */
class Tally {
  bytes = 0;
  count = 0;
  readonly children = new Map<string, Tally>();

  constructor(readonly path: string) {}

  pathOf(name: string): string {
    return this.path === "" || name === "[]" ? this.path + name : `${this.path}.${name}`;
  }

  child(step: string | number | null): Tally {
    const name = typeof step === "number" ? "[]" : (step ?? "(unnamed)");
    let child = this.children.get(name);
    if (!child) this.children.set(name, (child = new Tally(this.pathOf(name))));
    return child;
  }

  *descendants(): Generator<Tally> {
    const pending = [...this.children.values()];
    for (const tally of pending) {
      yield tally;
      for (const child of tally.children.values()) pending.push(child);
    }
  }
}

/** The value being walked. */
interface Frame {
  readonly value: unknown;
  readonly tally: Tally;
  readonly holdsNumbersInline: boolean;
  fields: number;
  isRecord: boolean;
  /** A pointer whose object has not been walked, as when `deepGraphs` puts that off. */
  isWaiting: boolean;
}

class WeightArchive extends SilentArchive {
  override isWeighing = true;
  total = 0;
  readonly root = new Tally("");
  /** Every object counted, with its path unless it answered for itself. */
  readonly counted = new Map<object, Tally | undefined>();
  readonly weaklyHeld = new Set<unknown>();
  private frame: Frame | undefined;

  override write<T>(name: string | null, value: T, type: Type<T>, step?: PathStep): void {
    const parent = this.frame;
    if (parent && step !== undefined) parent.fields++;
    if (type.pointer === "weak") return void this.weaklyHeld.add(value);
    // A wrapper such as an optional or a pointer passes its own value on.
    if (parent && step === undefined && Object.is(value, parent.value)) {
      parent.isWaiting = type.pointer === "shared";
      parent.isRecord ||= type.description.kind === "record";
      return super.write(name, value, type, step);
    }
    if (isObject(value) && this.counted.has(value)) return;

    const isRoot = !parent && step === null && this.root.count === 0;
    const outer = parent?.tally ?? this.root;
    const tally = isRoot || step === undefined ? outer : outer.child(step);
    const before = this.total;
    if (answersForItself(value)) {
      this.counted.set(value, undefined);
      // Asked through a type, so that an error in the method gets its path like one in a hook.
      super.write(name, value, { ...type, save: () => (this.total += ownAnswer(value)) }, step);
    } else {
      if (isObject(value)) this.counted.set(value, tally);
      const frame = (this.frame = {
        value,
        tally,
        holdsNumbersInline: holdsNumbersInline(value),
        fields: 0,
        isWaiting: type.pointer === "shared",
        isRecord: type.description.kind === "record",
      });
      super.write(name, value, type, step);
      this.frame = parent;
      if (frame.isWaiting) this.counted.delete(value as object);
      else if (isObject(value))
        this.total += shallowWeight(value, frame.fields, frame.isRecord) + this.bufferWeight(value);
      else if (!parent?.holdsNumbersInline)
        this.total += primitiveWeight(value, type.description.kind === "float");
    }
    // A `t.minimal` is weighed by what it is stored as, which its own frame sums up.
    if (step === undefined) return;
    tally.bytes += this.total - before;
    tally.count++;
  }

  /** A view keeps all of its buffer alive. */
  private bufferWeight(value: object): number {
    if (!ArrayBuffer.isView(value) || this.counted.has(value.buffer)) return 0;
    this.counted.set(value.buffer, undefined);
    return ARRAY_BUFFER + value.buffer.byteLength;
  }
}

interface SelfWeighing {
  weightInBytes(): number;
}

function answersForItself(value: unknown): value is SelfWeighing {
  return isObject(value) && typeof (value as SelfWeighing).weightInBytes === "function";
}

function ownAnswer(value: SelfWeighing): number {
  const bytes = value.weightInBytes();
  if (Number.isFinite(bytes) && bytes >= 0) return bytes;
  throw mismatch("weightInBytes() to return a number, 0 or more", bytes, "misuse");
}

function findHidden({ counted, weaklyHeld }: WeightArchive): WeightReport["hidden"] {
  const counts = new Map<string, number>();
  for (const [object, tally] of counted) {
    if (!tally || ArrayBuffer.isView(object)) continue;
    for (const key of Object.keys(object)) {
      // Through the descriptor, so that no getter runs.
      const held: unknown = Object.getOwnPropertyDescriptor(object, key)?.value;
      if (!isObject(held) || counted.has(held) || weaklyHeld.has(held)) continue;
      const path = tally.pathOf(Array.isArray(object) ? "[]" : key);
      counts.set(path, (counts.get(path) ?? 0) + 1);
    }
  }
  return Array.from(counts, ([path, count]) => ({ path, count }));
}

/** An estimate of the heap that a value holds, as far as its hooks show it. */
export function weightInBytes<T>(
  value: Saved<T>,
  type: TypeLike<T>,
  options?: OutputOptions,
): number {
  return new WeightArchive(options).walk(value, type).total;
}

/** As `weightInBytes`, with the weight of each path and the objects that the hooks left out. */
export function weightReport<T>(
  value: Saved<T>,
  type: TypeLike<T>,
  options?: OutputOptions,
): WeightReport {
  const archive = new WeightArchive(options).walk(value, type);
  const paths = Array.from(archive.root.descendants(), ({ path, bytes, count }) => ({
    path,
    bytes,
    count,
  }));
  return {
    bytes: archive.total,
    paths: paths.sort((a, b) => b.bytes - a.bytes),
    hidden: findHidden(archive),
  };
}
