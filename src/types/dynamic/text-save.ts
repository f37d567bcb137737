import { isObject } from "../../core/errors.js";
import { UNDECLARED } from "../../core/observer.js";
import type { OutputArchive } from "../../core/output-archive.js";
import { isWellFormed } from "../../core/utf8.js";
import { type ClassList, Listed } from "./classes.js";
import { ElementOutput, type TreeOutput } from "./elements.js";
import { ARRAY_BUFFER, LIST, OBJECT } from "./kinds.js";
import { spendHoles } from "./limits.js";
import { type ObjectNode, ValueOutline, blameAt } from "./outline.js";
import {
  CLASS_PREFIX,
  DEFERRED,
  KEY_PREFIX,
  NUMBER,
  TILDE,
  escapeText,
  isArchiveKey,
  isPlainNumber,
  isTag,
  tagPrimitive,
} from "./text-tags.js";

// What nests deeper than this is stored flat. It also bounds the recursion here.
const MAX_LEVELS = 200;
// The most that the tags of one leaf nest: a view, its list, its buffer and the bytes.
const LEAF_NODES = 4;

class TextSaver {
  private readonly out: TreeOutput;
  private readonly outline: ValueOutline;
  private readonly isJson: boolean;
  private readonly isInline: boolean;
  /** The place being written, for errors. */
  private branch: ObjectNode | undefined = undefined;
  private index = -1;

  constructor(
    private readonly ar: OutputArchive,
    value: unknown,
    classes: ClassList,
  ) {
    this.isJson = ar.formatTraits.showsKinds;
    this.isInline = this.isJson && ar.awaitsInlineNode;
    this.out = this.isJson ? ar : new ElementOutput(ar);
    // A level takes two nodes where it is an array with an id, and elements double that.
    const nodes = (ar.maxDepth - ar.depth) / (this.isJson ? 1 : 2) - LEAF_NODES;
    const levels = Math.max(1, Math.min(MAX_LEVELS, Math.floor(nodes / 2)));
    this.outline = new ValueOutline(value, classes, levels);
  }

  save(): void {
    try {
      for (const [branch, count] of this.outline.holes) {
        this.branch = branch;
        spendHoles(this.ar, count);
      }
      this.branch = undefined;
      this.root();
    } catch (thrown) {
      throw blameAt(thrown, this.branch, this.index);
    }
  }

  private root(): void {
    const { ar, out, isInline } = this;
    const { root, parts, hasInstances } = this.outline;
    if (!isObject(root)) {
      return isInline && !ar.formatTraits.rootMayBeScalar
        ? this.tagged("~value", root)
        : this.primitive(root);
    }
    // Deferred values follow in an inline root, where they would pass for the user's own.
    const mayDefer = isInline && hasInstances;
    if (parts.length === 0 && !mayDefer) return this.define(root as ObjectNode);
    out.startNode("object");
    this.members(root as ObjectNode);
    if (parts.length > 0) {
      out.setNextName("~parts");
      out.startNode("array");
      out.writeSize(parts.length);
      for (const part of parts) this.define(part);
      out.finishNode();
    }
    this.branch = undefined;
    if (mayDefer && ar.hasDeferred) {
      ar.setNextName(DEFERRED);
      ar.startNode();
      ar.serializeDeferments();
      ar.finishNode();
    }
    out.finishNode();
  }

  private define(branch: ObjectNode): void {
    if (branch.kind === LIST && branch.id === 0) return this.items(branch);
    this.out.startNode("object");
    this.members(branch);
    this.out.finishNode();
  }

  private members(branch: ObjectNode): void {
    const { out } = this;
    const { kind, keys, id } = branch;
    if (id > 0) {
      out.setNextName("~id");
      out.writeFloat(id, NUMBER);
    }
    if (kind === OBJECT) {
      this.ar.archiveObserver?.object?.(branch.value, UNDECLARED);
      for (let index = 0; index < keys!.length; index++) {
        out.setNextName(this.storedKey(keys![index]));
        this.child(branch, index);
      }
    } else if (kind === LIST) {
      out.setNextName("~value");
      this.items(branch);
    } else if (kind instanceof Listed) {
      out.setNextName(CLASS_PREFIX + escapeText(kind.name));
      out.write(null, branch.value, kind.pointer);
    } else {
      out.setNextName(`~${kind.name}`);
      if (kind === ARRAY_BUFFER) out.writeBytes(branch.children[0] as Uint8Array, 1);
      else this.child(branch, 0);
    }
  }

  private items(branch: ObjectNode): void {
    const { out } = this;
    const { length } = branch.children;
    out.startNode("array");
    out.writeSize(length);
    for (let index = 0; index < length; index++) this.child(branch, index);
    out.finishNode();
  }

  private child(parent: ObjectNode, index: number): void {
    const value = parent.children[index];
    this.branch = parent;
    this.index = index;
    if (!isObject(value)) return this.primitive(value);
    const branch = value as ObjectNode;
    const isElsewhere = branch.isPart || branch.parent !== parent || branch.index !== index;
    if (branch.id > 0 && isElsewhere) this.tagged("~ref", branch.id);
    else this.define(branch);
  }

  private primitive(value: unknown): void {
    const { out } = this;
    if (typeof value === "string") {
      if (this.fits(value)) out.writeString(value);
      else this.tagged("~string", escapeText(value));
    } else if (isPlainNumber(value)) out.writeFloat(value, NUMBER);
    else if (typeof value === "boolean") out.writeBool(value);
    else if (value === null) out.writeNull();
    else this.tagged(...tagPrimitive(value));
  }

  private tagged(tag: string, payload: unknown): void {
    const { out } = this;
    out.startNode("object");
    out.setNextName(tag);
    this.primitive(payload);
    out.finishNode();
  }

  private fits(text: string): boolean {
    return isWellFormed(text) && (this.isJson || !text.includes("\0"));
  }

  private storedKey(key: string): string {
    // Nothing looks for a pointer or a version in a document that is all plain data.
    const isReserved =
      key.charCodeAt(0) === TILDE
        ? isTag(key)
        : isArchiveKey(key) && this.isJson && (!this.isInline || this.outline.hasInstances);
    return isReserved || !this.fits(key) ? KEY_PREFIX + escapeText(key) : key;
  }
}

export function saveText(ar: OutputArchive, value: unknown, classes: ClassList): void {
  new TextSaver(ar, value, classes).save();
}
