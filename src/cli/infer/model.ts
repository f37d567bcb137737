// What is inferred from samples, and written as a module.

import type { Item, Sample } from "../sample/item.js";
import type { Group } from "./groups.js";

export type Shape = Scalar | Unknown | Call | Struct | Subclasses;

export interface Scalar {
  readonly kind: "scalar";
  /** Its expression under `t`. */
  type: string;
  /** What the samples leave open. */
  doubt?: string | undefined;
  /** Whether a `type` attribute or a binary file gave the type. */
  isSettled?: boolean;
  readonly items: readonly Item[];
}

/** No sample has a value here. */
export interface Unknown {
  readonly kind: "unknown";
}

/** A function under `t`, such as `vector`, with its arguments; or the `box` around a scalar. */
export interface Call {
  readonly kind: "call";
  readonly name: string;
  readonly args: readonly Shape[];
  /** The last argument of `t.array`. */
  readonly length?: number;
}

/** A type with a declaration of its own: a `t.struct` or a class. */
export interface Struct {
  readonly kind: "struct";
  /** Its instances; none for a base that only holds subclasses together. */
  readonly group: Group | undefined;
  /** What to name it after. */
  hint: string;
  members: Member[];
  /** Its version in each sample that has a tag for it. */
  readonly versions: Map<Sample, number>;
  /** The class that it extends, and the member that holds the base's node, if it has one. */
  parent?: Struct;
  baseField?: Field;
}

/** What a polymorphic pointer was seen to hold. */
export interface Subclasses {
  readonly kind: "subclasses";
  readonly hint: string;
  readonly named: readonly Struct[];
  /** The pointer's base class, if a sample holds an object of the base itself. */
  readonly exact: Struct | undefined;
  base?: Struct;
}

export type Member = Field | Loop;

export interface Field {
  readonly kind: "field";
  /** For an unnamed value, its `valueN`. */
  readonly name: string;
  readonly isUnnamed: boolean;
  readonly items: Item[];
  /** The instance that each item is in. */
  readonly owners: Item[];
  shape: Shape;
  /** Set unless every instance has it. */
  presence?: Presence;
}

export type Presence =
  | { readonly kind: "sometimes" }
  | { readonly kind: "flag"; readonly flag: Field; readonly when: boolean }
  | {
      readonly kind: "versions";
      readonly from: number | undefined;
      readonly below: number | undefined;
    };

/** Fields that are saved over and over in one node. */
export interface Loop {
  readonly kind: "loop";
  readonly body: Field[];
  /** The product of earlier fields, a constant, or nothing: it goes on while the names match. */
  readonly count: readonly Field[] | number | undefined;
  /** Neither its name nor the samples confirm that the field in `count` is one. */
  readonly isCountGuessed: boolean;
  /** For `part_1, part_2, …`, the number in the first name. */
  readonly firstNumber?: number;
}

export interface Model {
  readonly root: Shape;
  readonly structs: Struct[];
  readonly pointers: Subclasses[];
  readonly options: Record<string, string | number | boolean>;
}

/** How the samples are read. */
export interface Settings {
  /** JSON as JavaScript programs write it. */
  readonly isPlain: boolean;
  /** The types have to work in binary, where nothing has a name. */
  readonly isForBinary: boolean;
  /** Which values that look alike are taken for one type: all, only versioned ones, or none. */
  readonly merges: "all" | "versioned" | "none";
}

export const UNKNOWN: Unknown = { kind: "unknown" };

export function call(name: string, ...args: Shape[]): Call {
  return { kind: "call", name, args };
}

export function newField(name: string, isUnnamed: boolean): Field {
  return { kind: "field", name, isUnnamed, items: [], owners: [], shape: UNKNOWN };
}

export function fieldsIn({ members }: Struct): Field[] {
  return members.flatMap((member) => (member.kind === "loop" ? member.body : member));
}

/** The shape and its arguments at any depth, but not the fields of structs. */
export function partsOf(shape: Shape): Shape[] {
  return shape.kind === "call" ? [shape, ...shape.args.flatMap(partsOf)] : [shape];
}

export function scalarsOf({ root, structs }: Model): Scalar[] {
  const shapes = [root, ...structs.flatMap(fieldsIn).map(({ shape }) => shape)];
  return [...new Set(shapes.flatMap(partsOf))].filter((shape) => shape.kind === "scalar");
}

/** The struct, its parent, and so on. */
export function lineage(struct: Struct): Struct[] {
  return struct.parent ? [struct, ...lineage(struct.parent)] : [struct];
}
