// Loads a file, and notes on its nodes what was made of each.

import { Slot } from "../archives/text/read/document.js";
import type { JSONInputArchive } from "../archives/json/input.js";
import type { PathStep } from "../core/errors.js";
import type { InputArchive } from "../core/input-archive.js";
import type { Type } from "../core/type.js";
import type { Node } from "./node.js";

/** The versions that an archive knows. Every instance of a versioned class asks for its own. */
export class WatchedVersions extends Map<object, number> {
  onInstance: ((key: object) => void) | undefined = undefined;

  override get(key: object): number | undefined {
    this.onInstance?.(key);
    return super.get(key);
  }
}

/** A field that the file lacks, and what it was loaded as. */
export interface Absence {
  readonly type: object;
  readonly value: unknown;
}

/** What a load leaves besides the notes on the nodes. */
export class Trace {
  readonly versions = new WatchedVersions();
  readonly absences = new Map<Node, Map<string, Absence>>();

  constructor(readonly nodes: readonly Node[]) {}
}

export interface TracingInput extends InputArchive<unknown> {
  /** How many nodes the text has. */
  readonly valueCount: number;
  follow(trace: Trace): void;
}

type TracingClass = new (input: string | Uint8Array, options: object) => TracingInput;

const SCALARS = ["Bool", "Int", "BigInt", "Float", "String", "Char", "Null"] as const;

/** Puts `around` round the methods with which an archive class reads or writes scalars. */
export function watchScalars<A>(
  Class: { prototype: A },
  prefix: "read" | "write",
  methods: readonly string[],
  around: (ar: A, method: string, run: () => unknown, argument: unknown) => unknown,
): void {
  const own = Class.prototype as Record<string, (this: A, ...args: unknown[]) => unknown>;
  for (const method of methods) {
    const inherited = own[prefix + method];
    own[prefix + method] = function (...args) {
      return around(this, method, () => inherited.apply(this, args), args[0]);
    };
  }
}

const subclasses = /* @__PURE__ */ new WeakMap<object, unknown>();

/** Makes one subclass for each class, so that the engine sees few of them. */
export function subclassOf<Base extends object, Made>(
  base: Base,
  make: (base: Base) => Made,
): Made {
  if (!subclasses.has(base)) subclasses.set(base, make(base));
  return subclasses.get(base) as Made;
}

/** A subclass of any text format's input archive. */
export function tracing(Input: typeof JSONInputArchive): TracingClass {
  class Tracer extends Input {
    trace!: Trace;
    /** Every node taken so far. */
    readonly taken: Node[] = [];
    private readonly openNodes: Node[] = [];

    get valueCount(): number {
      return this.document.after(0) / Slot.Count;
    }

    follow(trace: Trace): void {
      this.trace = trace;
      this.versions = trace.versions;
      this.openNodes.push(trace.nodes[0]);
      trace.nodes[0].rank = 0;
      trace.versions.onInstance = (key) => (this.openNodes.at(-1)!.versionKey = key);
    }

    override read<T>(name: string | null, type: Type<T>, step?: PathStep, target?: T): T {
      const first = this.taken.length;
      const value = super.read(name, type, step, target);
      const node = this.taken[first];
      if (node) {
        node.value = value;
        node.type ??= type;
      } else if (name !== null) this.noteAbsence(name, { type, value });
      return value;
    }

    protected override take(): number {
      const name = this.nextName;
      const offset = super.take();
      const node = this.trace.nodes[offset / Slot.Count];
      if (!node.isDeclared) {
        node.key = name;
        node.rank = this.taken.length + 1;
      }
      this.taken.push(node);
      return offset;
    }

    protected override openNode(typeName?: string): void {
      const first = this.taken.length;
      super.openNode(typeName);
      // An inline node is the root, which nothing takes.
      if (this.taken.length === first) this.taken.push(this.trace.nodes[0]);
      const node = this.taken.at(-1)!;
      node.isScalar = false;
      this.openNodes.push(node);
    }

    protected override closeNode(): void {
      super.closeNode();
      this.openNodes.pop();
    }

    private noteAbsence(name: string, absence: Absence): void {
      const { absences } = this.trace;
      const node = this.openNodes.at(-1)!;
      absences.set(node, (absences.get(node) ?? new Map()).set(name, absence));
    }
  }

  watchScalars(Tracer, "read", SCALARS, (ar, method, run) => {
    const first = ar.taken.length;
    const scalar = run();
    const node = ar.taken[first];
    if (node) Object.assign(node, { method, scalar });
    return scalar;
  });
  return Tracer;
}
