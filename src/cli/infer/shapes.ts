// One pass over the samples. All the values of one field, in every instance, decide its shape.

import { groupBy } from "../../core/group-by.js";
import { DEFAULT_MAX_DEPTH } from "../../core/options.js";
import { Failure } from "../failure.js";
import { type Item, hasKeys, isNode, tagOf } from "../sample/item.js";
import { bitsetOf } from "./bitsets.js";
import type { Group, Groups } from "./groups.js";
import { membersOf } from "./layout.js";
import {
  type Settings,
  type Shape,
  type Struct,
  type Subclasses,
  UNKNOWN,
  call,
  fieldsIn,
} from "./model.js";
import { explainAbsences } from "./presence.js";
import { lookAlike } from "./reader.js";
import { scalarOf } from "./scalars.js";

const MAX_ALTERNATIVES = 64;
// An object with so many keys and one kind of value is a dictionary.
const MANY_KEYS = 24;

function singular(name: string): string {
  const one = name
    .replace(/_+$/, "")
    .replace(/(child)ren$/i, "$1")
    .replace(/(vert|ind)ices$/i, "$1ex")
    .replace(/ies$/, "y")
    .replace(/(hero|echo)es$/i, "$1")
    .replace(/(ss|x|sh|ch)es$|([^sui])s$|(.)_?[lL]ist$/, "$1$2$3");
  return one === name ? `${name} item` : one;
}

function column(items: readonly Item[], index: number): Item[] {
  return items.flatMap(({ children }) => children[index] ?? []);
}

function childrenOf(items: readonly Item[]): Item[] {
  return items.flatMap(({ children }) => children);
}

function isEmptyOptional(item: Item): boolean {
  return hasKeys(item, "nullopt") && item.children[0].text === "true";
}

function isOptional(item: Item): boolean {
  if (!hasKeys(item, "nullopt", "data")) return isEmptyOptional(item);
  // `t.optional` cannot tell an empty value inside it from being empty itself.
  const [flag, data] = item.children;
  return flag.text === "false" && !isEmptyOptional(data) && !(data.pointer && !data.pointer.target);
}

function isNumbered({ children }: Item, prefix: string): boolean {
  return children.every(({ name }, index) => name === `${prefix}${index}`);
}

/** Keys that are data, such as ids, dates or paths, and not the names of fields. */
function isDictionary(items: readonly Item[]): boolean {
  const values = childrenOf(items);
  const keys = [...new Set(values.map(({ name }) => name))];
  if (keys.length === 0 || values.some(({ kind }) => kind !== values[0].kind)) return false;
  if (items.some(({ children }) => groupBy(children, ({ name }) => name).size < children.length))
    return false;
  const dataKey = values[0].kind === "object" ? /^\d|\d$|[/@]|\d{3}/ : /^\d|[/@]|\d{3}/;
  if (keys.every((key) => dataKey.test(key)) && (keys.length > 1 || /^\d/.test(keys[0])))
    return true;
  const isScattered = items.length > 2 && keys.length > 4 && keys.length > values.length / 2;
  return isScattered || (keys.length >= MANY_KEYS && isNode(values[0]) && lookAlike(values));
}

export class Pass {
  readonly structs = new Map<Group, Struct>();
  readonly pointers: Subclasses[] = [];
  private readonly pointees = new Map<Group, Shape>();
  /** How many containers lie between the nearest struct and the place that is being read. */
  private nesting = 0;

  constructor(
    private readonly groups: Groups,
    private readonly settings: Settings,
  ) {}

  /** The shape of the root, with all the structs that it leads to. */
  run(roots: readonly Item[], hint: string, isStruct: boolean): Shape {
    const root = isStruct ? this.structOf(roots, hint) : this.shapeOf(roots, hint);
    // `fill` adds the structs that it meets to the map, so deep samples need no deep recursion.
    for (const struct of this.structs.values()) this.fill(struct);
    return root;
  }

  private fill(struct: Struct): void {
    const { isPlain, isForBinary } = this.settings;
    const { items } = struct.group!;
    for (const item of items) {
      const tag = tagOf(item);
      if (tag) struct.versions.set(item.sample, Number(tag.text) >>> 0);
    }
    struct.members = membersOf(items, this.settings);
    explainAbsences(struct, isPlain, isForBinary);
    for (const field of fieldsIn(struct)) {
      const isRepeated = field.owners.length === 0;
      const hint = field.isUnnamed
        ? `${struct.hint.replace(/ (part|item)$/, "")} ${isRepeated ? "item" : "part"}`
        : field.name;
      field.shape = this.shapeOf(field.items, hint);
    }
  }

  private shapeOf(items: readonly Item[], hint: string): Shape {
    if (items.length === 0) return UNKNOWN;
    // A chain of structs becomes one recursive type, but containers are spelt out level by level.
    if (++this.nesting > DEFAULT_MAX_DEPTH) {
      const [{ sample }] = items;
      throw new Failure(
        `${sample.label}: containers are nested too deeply to declare (${sample.place(items[0])})`,
      );
    }
    const shape = this.shapeByKind(items, hint);
    this.nesting--;
    return shape;
  }

  private shapeByKind(items: readonly Item[], hint: string): Shape {
    const kinds = groupBy(items, ({ kind }) => kind);
    if (kinds.has("null")) {
      const others = items.filter(({ kind }) => kind !== "null");
      return call("nullable", this.shapeOf(others, hint));
    }
    if (kinds.size > 1) {
      if (items.some(({ sample }) => sample.format === "xml")) return this.untypedOf(items, hint);
      return call("oneOf", ...[...kinds.values()].map((part) => this.shapeOf(part, hint)));
    }
    if (kinds.has("array")) return this.listOf(items, hint);
    if (kinds.has("object")) return this.objectOf(items, hint);
    return scalarOf(items, this.settings.isPlain);
  }

  /** In XML a string may look like a number, and an empty element like anything. */
  private untypedOf(items: readonly Item[], hint: string): Shape {
    if (items.some(({ kind }) => kind === "array")) return this.listOf(items, hint);
    if (items.some(({ children }) => children.length > 0)) return this.objectOf(items, hint);
    return scalarOf(items, false);
  }

  private listOf(lists: readonly Item[], hint: string): Shape {
    const items = childrenOf(lists);
    const isMap = items.length > 0 && items.every((item) => hasKeys(item, "key", "value"));
    if (!isMap || this.settings.isPlain) return call("vector", this.shapeOf(items, singular(hint)));
    const hasOwnKeys = ({ children }: Item): boolean =>
      new Set(column(children, 0).map(({ text }) => text)).size === children.length;
    const keys = column(items, 0);
    // A Map compares objects by identity, and has no key -0.
    const isKey = (key: Item): boolean => !isNode(key) && !/^-0(\.0)?$/.test(key.text);
    return call(
      keys.every(isKey) && lists.every(hasOwnKeys) ? "map" : "multimap",
      this.shapeOf(keys, `${singular(hint)} key`),
      this.shapeOf(column(items, 1), singular(hint)),
    );
  }

  private objectOf(items: readonly Item[], hint: string): Shape {
    if (this.settings.isPlain) {
      if (!isDictionary(items)) return this.structOf(items, hint);
      return call("record", this.shapeOf(childrenOf(items), singular(hint)));
    }
    if (items.every(({ pointer }) => pointer)) return this.pointerOf(items, hint);
    return this.standardOf(items, hint) ?? this.structOf(items, hint);
  }

  /** The types of the standard library, by the names that cereal gives their parts. */
  private standardOf(items: readonly Item[], hint: string): Shape | undefined {
    const all = (...keys: string[]): boolean => items.every((item) => hasKeys(item, ...keys));
    const part = (index: number): Shape => this.shapeOf(column(items, index), hint);
    const { length } = items[0].children;
    if (items.every(isOptional)) return call("optional", part(1));
    if (all("first", "second")) return call("pair", part(0), part(1));
    if (all("index", "data")) return this.variantOf(items, hint);
    if (all("type", "data"))
      return bitsetOf(items, this.settings.isForBinary && this.settings.merges === "all");
    if (all("atomic_data")) return call("atomic", part(0));
    if (all("time_since_epoch") && childrenOf(items).every((item) => hasKeys(item, "count")))
      return call("timePoint", this.shapeOf(childrenOf(childrenOf(items)), hint));

    const isSameLength = items.every(({ children }) => children.length === length);
    if (isSameLength && length > 0 && items.every((item) => isNumbered(item, "tuple_element")))
      return call("tuple", ...items[0].children.map((_, index) => part(index)));
    if (!items.every((item) => isNumbered(item, "value"))) return undefined;
    const values = childrenOf(items);
    if (!lookAlike(values)) return undefined;
    if (!isSameLength) {
      if (items.some(({ sample }) => sample.format !== "xml")) return undefined;
      // XML that was saved without `size` attributes.
      for (const item of items) item.kind = "array";
      return this.listOf(items, hint);
    }
    if (length < 2 || !this.isOneType(values)) return undefined;
    return { ...call("array", this.shapeOf(values, singular(hint))), length };
  }

  private isOneType(values: readonly Item[]): boolean {
    const tagged = values.filter(tagOf);
    const hasPoint = ({ kind, text }: Item): boolean => kind === "number" && /[.a-z]/i.test(text);
    // XML writes a whole float as it does an integer.
    const spelt = values.filter(({ sample }) => sample.format !== "xml");
    return (
      this.settings.merges === "all" &&
      groupBy(tagged, ({ sample }) => sample).size === tagged.length &&
      groupBy(values, ({ cppType }) => cppType).size === 1 &&
      groupBy(spelt, hasPoint).size <= 1
    );
  }

  private variantOf(items: readonly Item[], hint: string): Shape | undefined {
    const isIndex = ({ kind, text }: Item): boolean =>
      kind === "number" && /^\d+$/.test(text) && Number(text) < MAX_ALTERNATIVES;
    if (!column(items, 0).every(isIndex)) return undefined;
    const byIndex = groupBy(items, ({ children }) => Number(children[0].text));
    // If many indexes all have the same kind of data, this is likelier a struct with an `index` field.
    if (byIndex.size > 3 && this.settings.merges === "all" && lookAlike(column(items, 1)))
      return undefined;
    const alternatives = Array.from({ length: Math.max(...byIndex.keys()) + 1 }, (_, index) =>
      this.shapeOf(column(byIndex.get(index) ?? [], 1), hint),
    );
    return call("variant", ...alternatives);
  }

  private pointerOf(items: readonly Item[], hint: string): Shape {
    const pointers = items.map(({ pointer }) => pointer!);
    const kind = pointers.find((pointer) => pointer.kind)?.kind ?? "shared";
    const byClass = groupBy(
      pointers.filter(({ target }) => target),
      ({ className }) => className,
    );
    const targets = (name: string | undefined): Item[] =>
      byClass.get(name)?.map(({ target }) => target!) ?? [];
    if (!pointers[0].isPolymorphic) {
      const pointee = this.pointeeOf(targets(undefined), hint);
      // Only an object can be shared. Box a scalar even if this sample shares none, since another may.
      const isBoxed = kind !== "unique" && pointee.kind === "scalar";
      return call(kind, isBoxed ? call("box", pointee) : pointee);
    }

    const names = [...byClass.keys()].filter((name) => name !== undefined);
    const exact = byClass.has(undefined) ? this.structOf(targets(undefined), hint) : undefined;
    if (exact) exact.group!.isExact = true;
    const named = names.map((name) => this.structOf(targets(name), name));
    const subclasses: Subclasses = { kind: "subclasses", hint, named, exact };
    this.pointers.push(subclasses);
    return call(kind, subclasses);
  }

  /** Every pointer to one object needs the same type. */
  private pointeeOf(targets: readonly Item[], hint: string): Shape {
    if (targets.length === 0) return UNKNOWN;
    const group = this.groups.join(targets);
    if (!this.pointees.has(group)) {
      // Ends the recursion if the object leads back to itself through containers alone.
      this.pointees.set(group, UNKNOWN);
      this.pointees.set(group, this.shapeOf([...group.items], hint));
    }
    return this.pointees.get(group)!;
  }

  private structOf(items: readonly Item[], hint: string): Struct {
    const group = this.groups.join(items);
    let struct = this.structs.get(group);
    if (!struct) {
      struct = { kind: "struct", group, hint, members: [], versions: new Map() };
      this.structs.set(group, struct);
    }
    return struct;
  }
}
