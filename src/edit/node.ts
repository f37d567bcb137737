// The trees of an edit. There are three: the file as it was loaded, and what the value saves as
// before and after the change.

import { POINTER_KEYS } from "../archives/text/read/links.js";
import { isObject } from "../core/errors.js";

/** The children of every node that has none, to save memory. */
export const NONE: never[] = [];

/** One value of a text. Its texts have one character for each byte. */
export class TextPart {
  parent: this | undefined = undefined;
  children: this[] = NONE;
  /** Its place among its parent's children. */
  index = 0;
  /** An XML element without children is a scalar until an archive opens it. */
  isScalar = false;

  /** Its name as spelled, with any quotes. */
  label = "";
  /** The bracket; in XML, the start tag between the name and `>` or `/>`. */
  open = "";
  /** A scalar as spelled. */
  text = "";
  /** The bracket; in XML, the end tag after the name, or nothing if the start tag closes itself. */
  close = "";

  /** The name that the archive was given for it; `null` if none. */
  key: string | null = null;
  /** Its number in the order of reading or writing; -1 for an undeclared part, which nothing read. */
  rank = -1;
  /** The value that was loaded from it or saved as it, and the innermost type of that. */
  value: unknown = undefined;
  type: object | undefined = undefined;
  /** Stands for its class, if that has a version. */
  versionKey: object | undefined = undefined;
  /** Which of the archive's methods read or wrote the scalar, and with what. */
  method = "";
  scalar: unknown = undefined;

  /** Its name without quotes. */
  get name(): string {
    return this.label[0] === '"' ? this.label.slice(1, -1) : this.label;
  }

  isNamed(name: string): boolean {
    const { label } = this;
    const quotes = label[0] === '"' ? 1 : 0;
    return label.length === name.length + 2 * quotes && label.startsWith(name, quotes);
  }

  get isDeclared(): boolean {
    return this.rank >= 0;
  }

  add(child: this): void {
    if (this.children === NONE) this.children = [];
    child.parent = this;
    child.index = this.children.push(child) - 1;
  }

  child(name: string): this | undefined {
    return this.children.find((child) => child.isNamed(name));
  }
}

/** A node of the file, with what lies around it. */
export class Node extends TextPart {
  /** Where it lies in the text, if it has children: its brackets, or in XML what is between its tags. */
  start = 0;
  end = 0;
  /** Comments above it that are not about it: a blank line follows, or they are commented-out data. */
  heading = "";
  /** The white space before it, or before its `notes`. */
  space = "";
  /** Its comments above or before it. */
  notes = "";
  /** The indentation of the line that it starts on. */
  margin = "";
  /** From the name to the value. */
  separator = "";
  /** Comments after `open` that belong to no child. */
  head = "";
  /** What lies between the last child and `close`. */
  tail = "";
  beforeComma = "";
  hasComma = false;
  /** Comments after it on the same line. */
  trail = "";
}

/** A node of what a value saves as. */
export class ValueNode extends TextPart {
  /** The C++ name that its node was started with. */
  typeName = "";
  /** The outermost type of its value, with any default. */
  declaredType: object | undefined = undefined;
  /** The member of a `t.oneOf` that saved it, where the text has no index for that. */
  member: object | undefined = undefined;
  /** It is, or lies within, a value of `t.dynamic` or `t.schema`. */
  isDynamic = false;
  /** It has a size tag. */
  isList = false;
  /** How many children come before its version tag, whether or not this instance has the tag. */
  tagIndex = 0;
  isVersionTag = false;
  /** For a deferred value, the object whose hook deferred it. */
  owner: unknown = undefined;
  /** For the node that holds a pointer's id, the `data` beside that id or referred to by it. */
  pointee: ValueNode | undefined = undefined;
  /** Equal for nodes of equal content, pointers apart; 0 until it is asked for. */
  content = 0;

  /** After the change: the node that it was before. */
  before: ValueNode | undefined = undefined;
  /** After the change: it holds what it did, with each part in its old place. */
  isUntouched = false;
  /** Before the change: the node of the file that it was loaded from. */
  source: Node | undefined = undefined;
  /** Before the change: the member of the file where it stands. A migration may have moved it there. */
  place: Node | undefined = undefined;
  /** Before the change: it is, or lies within, an instance that was stored at an older version. */
  isUpgraded = false;

  override child(name: string): this | undefined {
    return this.children.find((child) => child.key === name);
  }
}

/** A whole text. */
export interface Tree {
  readonly text: string;
  /** In the order of the text; the first is the root. */
  readonly nodes: Node[];
  /** What precedes and follows the root. */
  readonly prolog: string;
  readonly epilog: string;
}

export const POINTER = POINTER_KEYS.wrapper;
export const LOCKED = POINTER_KEYS.locked;
export const CLASS_ID = POINTER_KEYS.classId;
export const CLASS_NAME = POINTER_KEYS.className;
export const PUT_OFF = POINTER_KEYS.putOff;

/** The number in a scalar, declared or not; `NaN` if there is none. */
export function numberIn(node: TextPart | undefined): number {
  return node?.isScalar ? Number(node.text.replace(/<!--[^]*?-->/g, "").trim() || NaN) : NaN;
}

/** Whether a node is one that says which class a polymorphic pointer holds. */
export function isPolymorphic(node: ValueNode): boolean {
  return node.children[0]?.key === CLASS_ID && /_ptr$/.test(node.typeName);
}

/** Whether a node holds none of the value, and only ties one part of the text to another. */
export function isBookkeeping(node: ValueNode): boolean {
  const { parent, key } = node;
  if (node.isVersionTag) return true;
  if (parent?.typeName === POINTER) return key === "id" || key === PUT_OFF;
  return (key === CLASS_ID || key === CLASS_NAME) && isPolymorphic(parent!);
}

/** For each object, the first node that holds its fields or items, rather than wrapping it. */
export function nodesByObject<N extends TextPart>(nodes: readonly N[]): Map<unknown, N> {
  const byObject = new Map<unknown, N>();
  const wraps = (child: TextPart): boolean =>
    child.value === child.parent!.value || child.key === POINTER || child.key === LOCKED;
  for (const node of nodes) {
    const { value } = node;
    if (isObject(value) && !byObject.has(value) && !node.children.some(wraps))
      byObject.set(value, node);
  }
  return byObject;
}

/** Numbers texts from 1, so that long ones are compared only once. */
export function numbering(): (text: string) => number {
  const numbers = new Map<string, number>();
  return (text) => numbers.get(text) ?? numbers.set(text, numbers.size + 1).size;
}
