// Tells which nodes of a file are instances of one versioned class. An undeclared node does not say
// its class, so it is recognised by its place and by the names of its fields.

import { VERSION_TAG } from "../core/versions.js";
import { classIdOf } from "./class-names.js";
import { type DraftNode, walk } from "./draft.js";
import { type Node, POINTER, type TextPart, numberIn, numbering } from "./node.js";

export interface VersionedClass {
  /** Its version in the file; the current one if the file has no instance. */
  stored: number;
  /** Its version in the edited file. */
  readonly version: number;
  /** The first instance of the file that has the tag. */
  holder: Node | undefined;
  /** The file is known to have an instance. */
  readonly isInFile: boolean;
}

/** The classes that a node may be an instance of. */
export interface Membership {
  readonly classes: readonly VersionedClass[];
  /** There is one class, and it is no guess. */
  readonly isSure: boolean;
}

// Keeps the time linear. A node that looks like more classes than these is refused anyway.
const MAX_GUESSES = 8;

export function fieldNames({ children }: TextPart | DraftNode): string {
  const names = children.map((child) => child.name).filter((name) => name !== VERSION_TAG);
  return JSON.stringify(names.sort());
}

function mayBeInstance(node: TextPart): boolean {
  if (node.isScalar) return node.text === "" && !node.isDeclared;
  return node.open !== "[" && !node.open.includes('size="dynamic"');
}

/** `NaN` if the node has no tag. A key of a record is none, whatever it is called. */
function tagOf(node: Node): number {
  const tag = node.child(VERSION_TAG);
  return tag?.type ? NaN : numberIn(tag);
}

export class Classes {
  /** The instances of the file that precede their class's tag, as after sorting its keys. */
  readonly early = new Set<Node | undefined>();
  private readonly declared = new Map<object, Membership>();
  private readonly ofNode = new Map<Node, Membership>();
  /** The class of earlier nodes with the same place and the same field names. */
  private readonly known = new Map<string, Membership>();
  /** The classes of earlier nodes that share only a place, a type or the field names. */
  private readonly likely = new Map<unknown, VersionedClass[]>();
  /** A number for each class or type. `placeOf` numbers a child by the number of its parent. */
  private readonly roles = new Map<object | undefined, number>();
  private readonly number = numbering();

  /** `instances` are those of declared classes, in the changed value and in the file. */
  constructor(
    file: DraftNode,
    instances: readonly TextPart[],
    private readonly stored: ReadonlyMap<object, number>,
    private readonly current: ReadonlyMap<object, number>,
  ) {
    const borrowers = this.borrowers(file, instances);
    walk(file, ({ source }) => this.classify(source!, borrowers));
  }

  of({ saved, source }: DraftNode): Membership | undefined {
    if (saved?.versionKey) return this.ofKey(saved.versionKey);
    if (source) return this.ofNode.get(source);
    // A newer program may have given a version to a class that has none here.
    const classes = saved?.type && mayBeInstance(saved) && this.likely.get(saved.type);
    return classes ? { classes, isSure: classes.length === 1 } : undefined;
  }

  private ofKey(key: object): Membership {
    let membership = this.declared.get(key);
    if (!membership) {
      const stored = this.stored.get(key) ?? this.current.get(key)!;
      const version = Math.max(stored, this.current.get(key) ?? 0);
      const isInFile = this.stored.has(key);
      membership = { classes: [{ stored, version, holder: undefined, isInFile }], isSure: true };
      this.declared.set(key, membership);
    }
    return membership;
  }

  /**
   * The classes whose version tag is on none of their declared instances, by their field names. The
   * tag of such a class may be on an undeclared node that has the same field names.
   */
  private borrowers(file: DraftNode, instances: readonly TextPart[]): Map<string, VersionedClass> {
    const tagged = new Set<object | undefined>();
    walk(
      file,
      ({ source }) => source!.versionKey && tagOf(source!) >= 0 && tagged.add(source!.versionKey),
    );
    const borrowers = new Map<string, VersionedClass>();
    for (const node of instances) {
      if (!tagged.has(node.versionKey))
        borrowers.set(fieldNames(node), this.ofKey(node.versionKey!).classes[0]);
    }
    borrowers.delete("[]");
    return borrowers;
  }

  private classify(node: Node, borrowers: Map<string, VersionedClass>): void {
    if (!mayBeInstance(node) && node.children.length === 0) return;
    const place = this.placeOf(node);
    const membership =
      node.versionKey || mayBeInstance(node) ? this.membership(node, place, borrowers) : undefined;
    const sure = membership?.isSure ? membership.classes[0] : node.type;
    this.roles.set(node, sure ? this.roleOf(sure) : place);
  }

  private membership(
    node: Node,
    place: number,
    borrowers: Map<string, VersionedClass>,
  ): Membership | undefined {
    const tag = tagOf(node);
    if (!node.versionKey && !(tag >= 0) && this.known.size === 0) return undefined;
    const names = fieldNames(node);
    // The name of a polymorphic class settles it, whatever fields the instance has.
    const key = isNamedClass(node) ? `${place}` : place + names;
    let membership = node.versionKey ? this.ofKey(node.versionKey) : this.known.get(key);
    if (!node.versionKey && tag >= 0 && !membership?.classes.some((each) => each.stored === tag))
      membership = ofNewTag(node, tag, borrowers.get(names));
    membership ??= this.guess(node, place, names);
    if (!membership) return undefined;
    this.ofNode.set(node, membership);
    this.known.set(key, membership);

    const [first] = membership.classes;
    if (tag >= 0 && membership.classes.length === 1) first.holder ??= node;
    if (!first.holder) this.early.add(node);
    else if (membership.isSure || first.holder === node) {
      for (const clue of [place, node.type, names !== "[]" && names])
        if (clue) this.remember(clue, first);
    }
    return membership;
  }

  /** The classes that a node without a tag may have: those whose tag came earlier in the file. */
  private guess(node: Node, place: number, names: string): Membership | undefined {
    const { likely } = this;
    const found =
      likely.get(names) ?? (node.children[0] && (likely.get(node.type) ?? likely.get(place)));
    // A declared node needs a guess in one case only: a newer program gave its class a version, so
    // that the file has a tag on a declared instance of a class that has no version here.
    const classes = found?.filter(
      ({ holder }) => !node.isDeclared || (holder!.isDeclared && !holder!.versionKey),
    );
    if (!classes?.length) return undefined;
    return {
      classes,
      isSure: classes.length === 1 && !!node.type && classes[0].holder!.type === node.type,
    };
  }

  private remember(clue: unknown, found: VersionedClass): void {
    const classes = this.likely.get(clue) ?? [];
    if (!classes.includes(found) && classes.length < MAX_GUESSES)
      this.likely.set(clue, [...classes, found]);
  }

  private roleOf(kind: object): number {
    const { roles } = this;
    return roles.get(kind) ?? roles.set(kind, this.number(`#${roles.size}`)).get(kind)!;
  }

  /** Equal for the same field of the same class, and for the items of one container. */
  private placeOf(node: Node): number {
    const { parent, name } = node;
    if (isNamedClass(node)) return this.number(`class ${classIdOf(parent!.parent)}`);
    // What a variant holds depends on the member before it.
    const choice = name === "data" && parent?.children.length === 2 && parent.child("index");
    const field = name.replace(/^value\d+$/, "");
    return this.number(`${this.roles.get(parent)}/${choice ? choice.text : ""}/${field}`);
  }
}

function isNamedClass({ name, parent }: Node): boolean {
  return name === "data" && parent?.name === POINTER && classIdOf(parent.parent) > 0;
}

/**
 * The class of a node that has a tag and is not known yet. `borrower` is the declared class with
 * the same field names, if that still lacks its tag. Otherwise the node starts a new class.
 */
function ofNewTag(node: Node, tag: number, borrower: VersionedClass | undefined): Membership {
  const isFree = borrower && !borrower.holder && !node.isDeclared;
  if (isFree && (!borrower.isInFile || borrower.stored === tag)) {
    borrower.stored = tag;
    return { classes: [borrower], isSure: false };
  }
  const own = { stored: tag, version: tag, holder: undefined, isInFile: true };
  return { classes: [own], isSure: true };
}
