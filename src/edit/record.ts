// Follows a save, and notes which part of the value each node stands for.

import { targetsAmong } from "../archives/text/read/links.js";
import { isObject } from "../core/errors.js";
import type { SaveObserver, ScalarMethod } from "../core/observer.js";
import type { OutputArchive } from "../core/output-archive.js";
import type { Type } from "../core/type.js";
import { VERSION_TAG, type Versioning } from "../core/versions.js";
import { isDynamic, unshared } from "./dynamic.js";
import { POINTER, ValueNode, numberIn } from "./node.js";

type Described = Pick<Type<unknown>, "description">;

export class Recorder implements SaveObserver {
  /** In the order of the text; the first is the root. */
  readonly nodes = [Object.assign(new ValueNode(), { rank: 0 })];
  /** The version of each versioned type, by its key. */
  readonly versions = new Map<object, number>();
  private readonly openNodes = [this.nodes[0]];
  /** The value being written, until its node begins. */
  private coming:
    { value: unknown; declaredType: object; type: Described; member?: object } | undefined =
    undefined;
  /** The deferred work that is running: whose it is, and where its values land. */
  private deferred: { owner: unknown; node: ValueNode } | undefined = undefined;
  private lastScalarAt = -1;

  /** `copiesShared` writes an object that a dynamic value holds twice as two objects. */
  constructor(
    private readonly ar: OutputArchive,
    private readonly copiesShared: boolean,
  ) {}

  private get current(): ValueNode {
    return this.openNodes.at(-1)!;
  }

  write<T>(_name: string | null, type: Type<T>, value: T): void {
    if (this.coming?.type.description.kind === "oneOf") this.coming.member = type;
    (this.coming ??= { value, declaredType: type, type }).type = type;
    type.save(this.ar, this.copiesShared && isDynamic(type) ? unshared(value) : value);
    this.coming = undefined;
  }

  defer(work: () => void): () => void {
    const owner =
      this.deferred?.node === this.current
        ? this.deferred.owner
        : this.openNodes.findLast((node) => isObject(node.value))?.value;
    return () => {
      const outer = this.deferred;
      this.deferred = { owner, node: this.current };
      const result = work();
      this.deferred = outer;
      return result;
    };
  }

  sized(): void {
    this.current.isList = true;
  }

  instance({ key }: Versioning, version: number): void {
    this.versions.set(key, version);
    this.current.versionKey = key;
    this.current.tagIndex = this.current.children.length;
  }

  open(typeName = "", name: string | null): void {
    const node = this.begin(name, this.ar.awaitsInlineNode);
    node.typeName = typeName;
    this.openNodes.push(node);
  }

  close(): void {
    this.openNodes.pop();
  }

  scalar(method: ScalarMethod, scalar: unknown, name: string | null): void {
    const { ar } = this;
    // One method may hand its scalar on to another, as a long integer that is written as a string.
    if (this.lastScalarAt === ar.position) return;
    this.lastScalarAt = ar.position;
    const node = this.begin(name, ar.awaitsInlineNode && ar.formatTraits.rootMayBeScalar);
    const { parent } = node;
    node.isScalar = true;
    node.method = method;
    node.scalar = scalar;
    node.isVersionTag =
      node.key === VERSION_TAG && !!parent?.versionKey && node.index === parent.tagIndex;
  }

  private begin(name: string | null, isRoot: boolean): ValueNode {
    const node = isRoot ? this.nodes[0] : new ValueNode();
    Object.assign(node, this.coming);
    this.coming = undefined;
    if (isRoot) return node;
    node.key = name;
    node.rank = this.nodes.push(node) - 1;
    this.current.add(node);
    if (this.deferred?.node === this.current) node.owner = this.deferred.owner;
    return node;
  }
}

/** Ties each shared pointer to its data, once the nodes have been laid out. */
export function resolvePointers(nodes: readonly ValueNode[]): void {
  const pointers = nodes.filter((node) => node.typeName === POINTER && node.child("id"));
  const idOf = (pointer: ValueNode): number => numberIn(pointer.child("id"));
  const targetOf = targetsAmong(pointers, idOf, (pointer) => pointer.child("data"));
  for (const pointer of pointers) pointer.pointee = targetOf(pointer);
}
