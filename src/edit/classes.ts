// Tells which nodes of a file are instances of one versioned class. An undeclared node does not say
// its class, so it is recognised by its place and by the names of its fields.

import { VERSION_TAG } from "../core/versions.js";
import { classIdOf } from "./class-names.js";
import { type Draft, walk } from "./draft.js";
import { type Node, type Saved, numberIn, numbering } from "./node.js";

export interface VersionedClass {
  /** What the file was read as, or has as its tag; otherwise the current version. */
  stored: number;
  /** What the edited file has. */
  version: number;
  /** The first instance of the file that has the tag. */
  holder: Node | undefined;
  /** The load came across an instance. */
  readonly wasLoaded: boolean;
}

/** The classes that a node may be an instance of. */
export interface Membership {
  readonly classes: readonly VersionedClass[];
  /** There is one class, and it is no guess. */
  readonly isSure: boolean;
}

function fieldNames(node: Node): string {
  const names = node.children.map((child) => child.name).filter((name) => name !== VERSION_TAG);
  return JSON.stringify(names.sort());
}

function mayBeInstance(node: Node): boolean {
  if (node.isScalar) return node.text === "" && !node.isDeclared;
  return node.open !== "[" && !node.open.includes('size="dynamic"');
}

export class Classes {
  /** The declared instances of the file that precede their class's tag, as after sorting its keys. */
  readonly early = new Set<Node | undefined>();
  private readonly declared = new Map<object, Membership>();
  private readonly ofNode = new Map<Node, Membership>();
  /** By role and field names, by role alone, and by field names alone. */
  private readonly known = new Map<string, Membership>();
  private readonly roles = new Map<object | undefined, number>();
  private readonly number = numbering();

  constructor(
    file: Draft,
    /** Those of the file, and of the changed value. */
    [nodes, saved]: [readonly Node[], readonly Node[]],
    private readonly stored: ReadonlyMap<object, number>,
    private readonly current: ReadonlyMap<object, number>,
  ) {
    const untagged = this.untaggedClasses(nodes, saved);
    walk(file, ({ source }) => this.classify(source!, untagged));
  }

  of({ saved, source }: Draft): Membership | undefined {
    if (saved?.versionKey) return this.ofKey(saved.versionKey);
    if (source) return this.ofNode.get(source);
    return saved && mayBeInstance(saved) ? this.ofNew(saved) : undefined;
  }

  /** A newer program may have given a version to a class that has none here. */
  private ofNew(node: Saved): Membership | undefined {
    const role = this.roles.get(node.type);
    return role === undefined ? undefined : this.known.get(`${role}:`);
  }

  private ofKey(key: object): Membership {
    let membership = this.declared.get(key);
    if (!membership) {
      const stored = this.stored.get(key) ?? this.current.get(key)!;
      const version = Math.max(stored, this.current.get(key) ?? 0);
      const wasLoaded = this.stored.has(key);
      membership = { classes: [{ stored, version, holder: undefined, wasLoaded }], isSure: true };
      this.declared.set(key, membership);
    }
    return membership;
  }

  /** By field names, the declared classes whose tag, if they have one, is on an undeclared node. */
  private untaggedClasses(
    nodes: readonly Node[],
    saved: readonly Node[],
  ): Map<string, VersionedClass> {
    const instances = nodes.filter((node) => node.versionKey);
    const tagged = new Set(
      instances.filter((node) => node.child(VERSION_TAG)).map((node) => node.versionKey),
    );
    const untagged = [...saved.filter((node) => node.versionKey), ...instances].filter(
      (node) => !tagged.has(node.versionKey) && fieldNames(node) !== "[]",
    );
    return new Map(
      untagged.map((node) => [fieldNames(node), this.ofKey(node.versionKey!).classes[0]]),
    );
  }

  private classify(node: Node, untagged: Map<string, VersionedClass>): void {
    const role = this.roleOf(node);
    if (!mayBeInstance(node) && !node.versionKey) return;
    const tag = numberIn(node.child(VERSION_TAG));
    const isTag = tag >= 0 && node.child(VERSION_TAG)!.type === undefined;
    if (!node.versionKey && !isTag && this.known.size === 0) return;
    const names = fieldNames(node);
    let membership = node.versionKey
      ? this.ofKey(node.versionKey)
      : this.known.get(`${role}:${names}`);
    if (!node.versionKey && isTag && !membership?.classes.some((each) => each.stored === tag)) {
      const borrower = node.isDeclared ? undefined : untagged.get(names);
      const own = { stored: tag, version: tag, holder: undefined, wasLoaded: true };
      const isBorrowed =
        borrower && !borrower.holder && (!borrower.wasLoaded || borrower.stored === tag);
      if (isBorrowed) borrower.stored = tag;
      membership = isBorrowed
        ? { classes: [borrower], isSure: false }
        : { classes: [own], isSure: true };
    }
    membership ??= this.guess(node, role, names);
    if (!membership) return;
    this.ofNode.set(node, membership);
    this.known.set(`${role}:${names}`, membership);

    const [first] = membership.classes;
    if (isTag && membership.classes.length === 1) first.holder ??= node;
    if (!first.holder) this.early.add(node);
    else if (membership.isSure || first.holder === node) {
      this.remember(`${role}:`, first);
      if (names !== "[]") this.remember(names, first);
    }
  }

  /** Only a class whose tag has come by can have an instance without one. */
  private guess(node: Node, role: number, names: string): Membership | undefined {
    const found = this.known.get(names) ?? (node.children[0] && this.known.get(`${role}:`));
    // A declared class without a version can have a tag only on a declared instance.
    const classes = found?.classes.filter(
      ({ holder }) => !node.isDeclared || (holder!.isDeclared && !holder!.versionKey),
    );
    return classes?.length ? { classes, isSure: false } : undefined;
  }

  private remember(key: string, found: VersionedClass): void {
    const classes = this.known.get(key)?.classes ?? [];
    // Two with different versions are enough to make it unsafe to guess.
    if (!classes.includes(found) && classes.length < 8)
      this.known.set(key, { classes: [...classes, found], isSure: false });
  }

  /** Equal for the same field of the same class, and for the items of one container. */
  private roleOf(node: Node): number {
    const { parent, name } = node;
    const type = node.versionKey ?? node.type;
    let role = type && this.roles.get(type);
    if (role === undefined) {
      const field = name.replace(/^value\d+$/, "");
      // What a polymorphic pointer or a variant holds depends on the member before it.
      const choice = node.index === 1 || name === "ptr_wrapper" ? choiceIn(parent!) : "";
      role = this.number(
        type ? `#${this.roles.size}` : `${this.roles.get(parent)}/${choice}/${field}`,
      );
    }
    if (type) this.roles.set(type, role);
    if (node.children.length > 0) this.roles.set(node, role);
    return role;
  }
}

function choiceIn(node: Node): string {
  const [first] = node.children;
  return first.name === "index" && node.children.length === 2
    ? first.text
    : String(classIdOf(node));
}
