// Follows the load of a file, and notes on its nodes what was made of each.

import type { PathStep } from "../core/errors.js";
import type { InputArchive } from "../core/input-archive.js";
import type { LoadObserver, ScalarMethod } from "../core/observer.js";
import type { Type } from "../core/type.js";
import type { Versioning } from "../core/versions.js";
import type { Node } from "./node.js";

/** A field that the file lacks, and what it was loaded as. */
export interface Absence {
  readonly type: object;
  readonly value: unknown;
}

export class Trace implements LoadObserver {
  /** The stored version of each versioned type, by its key. */
  readonly versions = new Map<object, number>();
  readonly absences = new Map<Node, Map<string, Absence>>();
  readonly field: LoadObserver["field"];
  /** Every node taken so far. */
  private readonly taken: Node[] = [];
  private readonly openNodes: Node[];
  /** The node that is taken next is being started. */
  private isOpening = false;

  /** `inner` is the caller's own observer, such as the one that gives a store's fields defaults. */
  constructor(
    private readonly ar: InputArchive,
    readonly nodes: readonly Node[],
    private readonly inner: LoadObserver | undefined,
  ) {
    this.openNodes = [nodes[0]];
    this.field = inner?.field?.bind(inner);
    nodes[0].rank = 0;
  }

  read<T>(name: string | null, type: Type<T>, step: PathStep, target: T | undefined): T {
    const { inner, taken } = this;
    const first = taken.length;
    // A hook may have caught that the last node was missing.
    this.isOpening = false;
    const value = inner?.read ? inner.read(name, type, step, target) : type.load(this.ar, target);
    const node = taken[first];
    if (node) {
      node.value = value;
      node.type ??= type;
    } else if (name !== null) this.noteAbsence(name, { type, value });
    return value;
  }

  take(index: number, name: string | null): void {
    const node = this.nodes[index];
    if (!node.isDeclared) {
      node.key = name;
      node.rank = this.taken.length + 1;
    }
    this.taken.push(node);
    if (this.isOpening) this.enter(node);
  }

  open(): void {
    this.isOpening = true;
    // An inline node is the root, which nothing takes.
    if (this.ar.awaitsInlineNode) this.take(0, null);
  }

  close(): void {
    this.openNodes.pop();
  }

  scalar(method: ScalarMethod, scalar: unknown): void {
    const node = this.taken.at(-1)!;
    node.method = method;
    node.scalar = scalar;
  }

  instance(type: Versioning, version: number): void {
    this.versions.set(type.key, version);
    this.openNodes.at(-1)!.versionKey = type.key;
    this.inner?.instance?.(type, version);
  }

  private enter(node: Node): void {
    this.isOpening = node.isScalar = false;
    this.openNodes.push(node);
  }

  private noteAbsence(name: string, absence: Absence): void {
    const { absences } = this;
    const node = this.openNodes.at(-1)!;
    absences.set(node, (absences.get(node) ?? new Map()).set(name, absence));
  }
}
