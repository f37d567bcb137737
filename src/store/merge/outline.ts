// A state as a tree that can be merged. It is the state's plain JSON, which shows exactly what is saved,
// private fields too, with a note on each node of what its type says about merging it.

import { JSONInputArchive } from "../../archives/json/input.js";
import { KeepingOutputArchive } from "../../archives/json/keeping-output.js";
import { isDynamicLink } from "../../archives/text/read/links.js";
import type { Description } from "../../core/description.js";
import { isObject } from "../../core/errors.js";
import { saveDocument } from "../../core/format.js";
import { FIRST_SIGHT } from "../../core/identity.js";
import { MemorySink, type Sink } from "../../core/io.js";
import type { ParsedNode } from "../../core/parsed.js";
import type { Type } from "../../core/type.js";
import type { UnknownKeys } from "../load/unknown-keys.js";
import { isIdName, isTagName } from "../../edit/id-name.js";

/** How the children of a part merge. A "whole" is one value, whatever is inside it. */
export type MergeShape = "whole" | "object" | "tuple" | "list" | "set" | "map";

export interface Part {
  /** Its key, in an object. */
  readonly name: string;
  /** All of it, as JSON. */
  readonly text: string;
  readonly shape: MergeShape;
  /** Its class, union member and id. Parts that differ here are different things. */
  readonly identity: string;
  readonly id?: string | undefined;
  /** The strings among its fields, which stand in for an id while they do not change. */
  readonly label?: string | undefined;
  /** Equal for parts of one type. Where none is declared, for those with the same keys. */
  readonly typeNumber?: number | string;
  readonly children: readonly Part[];
}

export interface Outline {
  readonly root: Part;
  /** Where the text refers to another place in it. Only outlines that agree on this can be merged. */
  readonly links: string;
}

interface Note {
  readonly typeName: string | undefined;
  readonly value: unknown;
  readonly member: string;
  readonly description: Description | undefined;
  /** The number of the shared object that this node refers to. */
  link?: number;
  defers?: boolean;
}

const SHAPES: Readonly<Record<string, MergeShape>> = {
  "std::vector": "list",
  "std::multimap": "list",
  array: "list",
  "std::set": "set",
  "std::map": "map",
  "std::tuple": "tuple",
  "std::pair": "tuple",
  "std::array": "tuple",
  "cereal::MapItem": "tuple",
};

// The id of every object that just one pointer holds. A text may repeat an id that nothing refers to.
const UNSHARED = 1;

function numberIn<K>(numbers: Map<K, number>, key: K, first = 1): number {
  return numbers.get(key) ?? numbers.set(key, numbers.size + first).get(key)!;
}

function innermost(description: Description): Description {
  if (description.kind === "lazy") return innermost(description.resolve().description);
  const isBare = "inner" in description && description.kind !== "wrapper";
  return isBare ? innermost(description.inner.description) : description;
}

/** Writes text in which each part stands by itself, unless it holds an object that is shared. */
class OutlineArchive extends KeepingOutputArchive {
  /** By the offset at which their nodes begin. */
  readonly notes = new Map<number, Note>();
  readonly sharedObjects = new Set<unknown>();
  /** The keys that the state's schemas name as the tags of their unions. */
  readonly tagNames = new Set<string>();
  isDeep = false;
  hasPointers = false;
  private readonly open: Note[] = [];
  private readonly linkNumbers = new Map<unknown, number>();
  /** The value being written, until its node begins. */
  private coming: { description: Description; value: unknown; member: string } | undefined;

  /** `known` are the shared objects, once a first pass has found them. */
  constructor(
    sink: Sink,
    options: object,
    unknown: UnknownKeys,
    private readonly names: Map<unknown, number>,
    private readonly known: Set<unknown> | undefined,
  ) {
    super(sink, options);
    this.attachArchiveObserver({
      object: (object, owner) => this.keep(unknown.of(object, owner), owner),
      write: (_name, type, value) => this.noteValue(type, value),
      defer: (work) => {
        (this.open.at(-1) ?? this.notes.get(0)!).defers = true;
        return work;
      },
    });
  }

  override registerPolymorphicType(name: string): number {
    return FIRST_SIGHT + numberIn(this.names, name);
  }

  override registerSharedPointer(value: unknown): number {
    const id = super.registerSharedPointer(value);
    const mark = id >= FIRST_SIGHT ? FIRST_SIGHT : 0;
    if (id === 0) return id;
    this.hasPointers = true;
    if (!mark) this.sharedObjects.add(value);
    if (this.known && !this.known.has(value)) return mark + UNSHARED;
    const link = this.known ? numberIn(this.linkNumbers, value, UNSHARED + 1) : id - mark;
    this.open.at(-1)!.link = link;
    return mark + link;
  }

  protected override openNode(typeName?: string): void {
    const { description: it, value, member = "" } = this.coming ?? {};
    const tag = it?.kind === "union" ? it.tag : it?.kind === "variant" ? "index" : undefined;
    const Class = isObject(value) ? numberIn(this.names, Object.getPrototypeOf(value)) : "";
    const chosen = tag && isObject(value) ? Reflect.get(value, tag) : "";
    const note = { typeName, value, description: it, member: `${member} ${Class} ${chosen}` };
    this.coming = undefined;
    this.isDeep ||= typeName === "put_off";
    super.openNode(typeName);
    this.notes.set(this.position, note);
    this.open.push(note);
  }

  protected override closeNode(): void {
    super.closeNode();
    this.open.pop();
  }

  private noteValue<T>(type: Type<T>, value: T): void {
    const { description: outer, member = "" } = this.coming ?? {};
    const index = outer?.kind === "oneOf" ? outer.members.indexOf(type as Type<unknown>) : "";
    this.coming = { description: innermost(type.description), value, member: member + index };
    const { description } = this.coming;
    if (description.kind === "schema")
      for (const name of description.tagNames()) this.tagNames.add(name);
    type.save(this, value);
    this.coming = undefined;
  }
}

function shapeOf(node: ParsedNode, note: Note | undefined, names: readonly string[]): MergeShape {
  // A key that no type declares has no note.
  const { typeName = node.kind, value } = note ?? {};
  if (node.kind === "object") {
    // `t.dynamic` stores a Date or the like under a tag, and only some of those hold separate values.
    const isOpaque =
      typeName === "object" && names.some((name) => /^~(?!Map$|Set$)[A-Z]/.test(name));
    return isOpaque || typeName === "std::priority_queue" ? "whole" : "object";
  }
  if (ArrayBuffer.isView(value)) return "whole";
  if (typeName === "array" && node.name() === "~Map") return "map";
  if (typeName === "array" && node.name() === "~Set") return "set";
  return SHAPES[typeName] ?? "whole";
}

class PartReader {
  readonly links: string[] = [];
  private deferrals = 0;

  constructor(
    private readonly ar: OutlineArchive,
    private readonly names: Map<unknown, number>,
  ) {}

  read(node: ParsedNode, name: string, path: string): Part {
    const isObject = node.kind === "object";
    if (!isObject && node.kind !== "array") {
      const text = node.kind === "string" ? JSON.stringify(node.text()) : node.text();
      if (isDynamicLink(name)) this.links.push(`${path}=${text}`);
      return { name, text, shape: "whole", identity: "", children: [] };
    }
    const { deferrals } = this;
    const note = this.ar.notes.get(node.start);
    const children = Array.from(node.children(), (child, index) => {
      const key = isObject ? child.name() : "";
      return this.read(child, key, `${path}/${isObject ? key : index}`);
    });
    const text = join(isObject, children);
    if (note?.link) this.links.push(`${path}=${note.link}`);
    if (note?.defers) this.links.push(`${path} defers ${++this.deferrals}`);
    // Deferred values find their owners by order, so a list of owners must stay as it is.
    if (!isObject && this.deferrals > deferrals) this.links.push(text);

    const names = children.map((child) => child.name);
    const shape = shapeOf(node, note, names);
    const it = note?.description;
    // The keys of a record are data, whatever they are called.
    const hasFields = shape === "object" && it?.kind !== "record";
    const id = hasFields ? idOf(children, note) : undefined;
    const label = hasFields ? labelOf(children, note) : undefined;
    const marks = hasFields ? marksOf(children, note, this.ar.tagNames) : [];
    const identity = [note?.member, id, ...marks].join();
    const typeNumber =
      it?.kind === "struct" || it?.kind === "class" ? numberIn(this.names, it) : names.join();
    return { name, text, shape, identity, id, label, typeNumber, children };
  }
}

function labelOf(children: readonly Part[], note: Note | undefined): string | undefined {
  if (note?.typeName?.includes("ptr")) return children.at(-1)?.label;
  const strings = children.filter(({ text }) => text[0] === '"');
  return strings.some(({ text }) => text !== '""') ? join(true, strings) : undefined;
}

/** The id of an object, or of the one that a pointer holds. A pointer's own id is not that. */
function idOf(children: readonly Part[], note: Note | undefined): string | undefined {
  if (note?.typeName?.includes("ptr")) return children.at(-1)?.id;
  const field = children.find((child) => isIdName(child.name) && child.children.length === 0);
  return field?.text ?? children.find((child) => child.name === "value0")?.id;
}

/** What tells one kind of object from another where no type does. */
function marksOf(
  children: readonly Part[],
  note: Note | undefined,
  tagNames: Set<string>,
): string[] {
  const isUntyped = (note?.typeName ?? "object") === "object";
  return children.flatMap(({ name, text }) => {
    // Values without names go by their order, and a tag of `t.dynamic` stands for a class.
    if (note?.typeName === "class" ? /^value\d+$/.test(name) : isUntyped && name[0] === "~")
      return name;
    return isUntyped && (isTagName(name) || tagNames.has(name)) ? name + text : [];
  });
}

export function join(isObject: boolean, parts: readonly Pick<Part, "name" | "text">[]): string {
  if (!isObject) return `[${parts.map(({ text }) => text).join()}]`;
  return `{${parts.map(({ name, text }) => `${JSON.stringify(name)}:${text}`).join()}}`;
}

/** Outlines that are to be merged must share `names`, which numbers their classes. */
export function outlineOf<T>(
  value: T,
  type: Type<T>,
  unknown: UnknownKeys,
  options: object,
  names: Map<unknown, number>,
): Outline {
  function save(known?: Set<unknown>): [OutlineArchive, Uint8Array] {
    const sink = new MemorySink();
    const ar = new OutlineArchive(sink, options, unknown, names, known);
    saveDocument(ar, value, type);
    return [ar, sink.bytes()];
  }
  let [ar, bytes] = save();
  // An object that is put off is referred to by its id, even if just one pointer holds it.
  if (ar.hasPointers && !ar.isDeep) [ar, bytes] = save(ar.sharedObjects);
  const reader = new PartReader(ar, names);
  const root = reader.read(new JSONInputArchive(bytes, options).parsedDocumentView.root, "", "");
  return { root, links: reader.links.join("\n") };
}
