// Saves a value as its format does, and notes which part of it each node stands for.

import type { JSONOutputArchive, JSONOutputOptions } from "../archives/json/output.js";
import { type PathStep, isObject } from "../core/errors.js";
import { FIRST_SIGHT, type Identities, type SavedIds } from "../core/identity.js";
import type { Sink } from "../core/io.js";
import type { OutputArchive } from "../core/output-archive.js";
import type { Type } from "../core/type.js";
import { VERSION_TAG } from "../core/versions.js";
import { isDynamic, unshared } from "./dynamic.js";
import { POINTER, PUT_OFF_BIT, ValueNode, numberIn } from "./node.js";
import { WatchedVersions, watchScalars } from "./trace.js";

export interface Recorder extends OutputArchive<unknown> {
  /** In the order of the text; the first is the root. */
  readonly nodes: ValueNode[];
  /** What the archive has seen, which it would let go of when it closes. */
  readonly knownVersions: WatchedVersions;
  readonly knownIdentities: Identities<SavedIds>;
  /** Writes an object that a dynamic value holds twice as two objects. */
  copiesShared: boolean;
}

const SCALARS = ["Bool", "Int", "BigInt", "Float", "String", "Char", "Null", "Bytes"] as const;

/** A subclass of any text format's output archive, so that hooks find all of its methods. */
export function recording(
  Output: typeof JSONOutputArchive,
): new (sink: Sink, options: object) => Recorder {
  class Recording extends Output {
    readonly nodes = [Object.assign(new ValueNode(), { rank: 0 })];
    readonly knownVersions = new WatchedVersions();
    readonly knownIdentities = this.seen();
    copiesShared = false;
    /** One method for scalars may call another. */
    isInScalar = false;
    private readonly openNodes = [this.nodes[0]];
    /** The value being written, until its node begins. */
    private coming: { value: unknown; declaredType: object; type: object } | undefined = undefined;
    /** The deferred work that is running: whose it is, and where its values land. */
    private deferred: { owner: unknown; node: ValueNode } | undefined = undefined;

    constructor(sink: Sink, options?: JSONOutputOptions) {
      super(sink, options);
      this.versions = this.knownVersions;
      this.knownVersions.onInstance = (key) => {
        this.current.versionKey = key;
        this.current.tagIndex = this.current.children.length;
      };
    }

    private get current(): ValueNode {
      return this.openNodes.at(-1)!;
    }

    override write<T>(name: string | null, value: T, type: Type<T>, step?: PathStep): void {
      (this.coming ??= { value, declaredType: type, type }).type = type;
      super.write(name, this.copiesShared && isDynamic(type) ? unshared(value) : value, type, step);
      this.coming = undefined;
    }

    override defer(work: () => void): JSONOutputArchive {
      const owner =
        this.deferred?.node === this.current
          ? this.deferred.owner
          : this.openNodes.findLast((node) => isObject(node.value))?.value;
      return super.defer(() => {
        const outer = this.deferred;
        this.deferred = { owner, node: this.current };
        const result = work();
        this.deferred = outer;
        return result;
      });
    }

    override writeSize(size: number): void {
      super.writeSize(size);
      this.current.isList = true;
    }

    protected override openNode(typeName = ""): void {
      const node = this.begin(this.awaitsInlineNode);
      node.typeName = typeName;
      this.openNodes.push(node);
      super.openNode(typeName || undefined);
    }

    protected override closeNode(): void {
      super.closeNode();
      this.openNodes.pop();
    }

    beginScalar(method: string, scalar: unknown): void {
      const node = this.begin(this.awaitsInlineNode && this.isPlainJson);
      const { parent } = node;
      node.isScalar = true;
      node.method = method;
      node.scalar = scalar;
      node.isVersionTag =
        node.key === VERSION_TAG && !!parent?.versionKey && node.index === parent.tagIndex;
    }

    private begin(isRoot: boolean): ValueNode {
      const node = isRoot ? this.nodes[0] : new ValueNode();
      Object.assign(node, this.coming);
      this.coming = undefined;
      if (isRoot) return node;
      node.key = this.nextName;
      node.rank = this.nodes.push(node) - 1;
      this.current.add(node);
      if (this.deferred?.node === this.current) node.owner = this.deferred.owner;
      return node;
    }
  }

  watchScalars(Recording, "write", SCALARS, (ar, method, run, scalar) => {
    if (ar.isInScalar) return run();
    ar.beginScalar(method, scalar);
    ar.isInScalar = true;
    run();
    ar.isInScalar = false;
  });
  return Recording;
}

/** Ties each shared pointer to its data, once the nodes have been laid out. */
export function resolvePointers(nodes: readonly ValueNode[]): void {
  const pointers = nodes.filter((node) => node.typeName === POINTER && node.child("id"));
  const idOf = (pointer: ValueNode): number => numberIn(pointer.child("id"));
  const data = new Map(pointers.map((pointer) => [idOf(pointer), pointer.child("data")]));
  for (const pointer of pointers)
    pointer.pointee = data.get((idOf(pointer) % PUT_OFF_BIT) + FIRST_SIGHT);
}
