// What a load finds besides the value.

import { holdsLink } from "../../archives/text/read/links.js";
import { isObject, isPlainObject, tagOf } from "../../core/errors.js";
import type { InputArchive } from "../../core/input-archive.js";
import { type LoadObserver, UNDECLARED } from "../../core/observer.js";
import type { ParsedDocument, ParsedNode, PlacedChild } from "../../core/parsed.js";
import type { Versioning } from "../../core/versions.js";
import { UnknownKeys } from "./unknown-keys.js";

export class Findings implements LoadObserver {
  readonly unknown = new UnknownKeys();
  isMigrated = false;
  isNewer = false;
  private hasDefaults = false;
  private unreadCount = 0;
  private hasDeferred = false;
  /** Some part of the text may be lost by writing the value and its unknown keys. */
  private isInexact = false;

  /** `collects`: the format can write unknown keys back. */
  constructor(
    private readonly ar: InputArchive,
    private readonly collects: boolean,
  ) {}

  /** Whether the value may have more than the text says: a default, or what a hook or a schema made. */
  get mayHaveAdded(): boolean {
    return this.hasDefaults || this.isMigrated || this.ar.isExposed;
  }

  defaulted(): void {
    this.hasDefaults = true;
  }

  instance({ version: declared = 0 }: Versioning, version: number): void {
    this.isMigrated ||= version < declared;
    this.isNewer ||= version > declared;
  }

  /** Deferred values go by order, which only an edit keeps beside keys that are unknown. */
  defer(work: () => void): () => void {
    this.hasDeferred = true;
    return work;
  }

  object(object: object, owner: unknown): void {
    const unread = this.collects && this.ar.parsedTextAccess!.unreadChildren();
    if (!unread) return;
    this.unreadCount += unread.length;
    this.keep(object, owner, unread);
  }

  /** A schema's validator is given every key, and may drop those that it does not know. */
  validated(node: ParsedNode, output: unknown): void {
    this.hasDefaults = true;
    this.isInexact ||= output === undefined;
    const pairs: [ParsedNode, unknown][] = [[node, output]];
    for (const [stored, value] of this.collects ? pairs : []) {
      if (stored.kind !== "object" && stored.kind !== "array") continue;
      const children = [...stored.children()];
      const isCollection = ["Map", "Set"].includes(tagOf(value));
      if (isCollection && children.length === 1) pairs.push([children[0], [...(value as [])]]);
      else if (Array.isArray(value) && stored.kind === "array" && value.length === children.length)
        children.forEach((child, index) => pairs.push([child, value[index]]));
      else if (isPlainObject(value) && stored.kind === "object") {
        const known = children.filter((child) => Object.hasOwn(value, child.name()));
        for (const child of known) pairs.push([child, value[child.name()]]);
        if (known.length === children.length) continue;
        // A schema that sorts a list would give an item the keys of another.
        this.isInexact ||= known.some((child) => isAnotherScalar(child, value[child.name()]));
        const dropped = children.flatMap((child, position) =>
          Object.hasOwn(value, child.name()) ? [] : { name: child.name(), node: child, position },
        );
        this.keep(value, UNDECLARED, dropped);
      } else this.isInexact ||= children.length > 1 || !children[0]?.name().startsWith("~");
    }
  }

  /** Whether an ordinary save of the value, with its unknown keys, holds all that the text says. */
  isAllOf(document: ParsedDocument, value: unknown): boolean {
    // What the root's own fields left unread, deferred work has read since.
    if (this.hasDeferred || this.isInexact) this.unknown.clear();
    const isLocated = this.unknown.locateIn(value);
    if (!this.collects || this.isInexact || !isLocated) return false;
    const expected = this.hasDeferred ? 0 : this.unreadCount;
    return (
      !document.hasComments && document.countUnread() === expected && !document.hasInexactNumber()
    );
  }

  private keep(object: object, owner: unknown, keys: readonly PlacedChild[]): void {
    // A save numbers pointers anew, so ids that it merely copied would lead elsewhere.
    if (keys.some(({ node }) => holdsLink(node))) this.isInexact = true;
    else this.unknown.add(object, owner, keys);
  }
}

function isAnotherScalar(node: ParsedNode, value: unknown): boolean {
  if (isObject(value) || node.kind === "object" || node.kind === "array") return false;
  return node.kind === "number" ? Number(node.text()) !== value : node.text() !== String(value);
}
