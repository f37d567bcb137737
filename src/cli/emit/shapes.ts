// A shape as code: its type under `t`, the TypeScript type of its values, and a first value.

import {
  type Call,
  type Field,
  type Scalar,
  type Shape,
  type Struct,
  fieldsIn,
  partsOf,
} from "../infer/model.js";
import type { Declaration, Plan } from "./plan.js";
import { type Entry, inlineObjectOf } from "./syntax.js";

/** The TypeScript type of a scalar's values, and one of them. */
function scalarValues(type: string): [string, string] {
  if (type === "bool") return ["boolean", "false"];
  if (type === "string") return ["string", '""'];
  if (type === "char") return ["string", '"\\0"'];
  if (type === "date") return ["Date", "new Date(0)"];
  if (/^(u?int64$|u?longLong|bitset)/.test(type)) return ["bigint", "0n"];
  if (/^b/.test(type)) return ["Uint8Array", `new Uint8Array(${/\d+/.exec(type)?.[0] ?? ""})`];
  return ["number", "0"];
}

const EMPTY_VALUES = new Map([
  ...["shared", "unique", "weak", "nullable"].map((name) => [name, "null"] as const),
  ["optional", "undefined"],
  ["vector", "[]"],
  ["multimap", "[]"],
  ["map", "new Map()"],
  ["record", "{}"],
]);

function listOf(items: readonly string[]): string {
  return `[${items.join(", ")}]`;
}

function doubtAbout(shape: Shape): string | undefined {
  if (shape.kind === "scalar") return shape.doubt;
  if (shape.kind === "unknown") return "no sample has a value here";
  return shape.kind === "call" && shape.name === "variant"
    ? "may have more alternatives"
    : undefined;
}

export class ShapeWriter {
  /** The names that the module has to import or define. */
  readonly used = new Set<"Archive" | "Type" | "Unknown" | "goesOn">();
  /** The scalar type in each box, by the box's name. Pointers to one object need the same type. */
  readonly boxes = new Map<string, Shape>();

  constructor(readonly plan: Plan) {}

  doubts(shape: Shape): string | undefined {
    return [...new Set(partsOf(shape).flatMap((part) => doubtAbout(part) ?? []))].join("; ");
  }

  /** The declarations in `lazy` come later in the module, so they are mentioned through `t.lazy`. */
  type(shape: Shape, lazy: readonly Declaration[] = []): string {
    const { plan } = this;
    if (shape.kind === "scalar") return `t.${shape.type}`;
    if (shape.kind === "subclasses") return plan.nameOf(plan.registries.get(shape.base!)!);
    if (shape.kind === "struct")
      return lazy.includes(shape) ? `t.lazy(() => ${plan.nameOf(shape)})` : plan.nameOf(shape);
    if (shape.kind === "unknown") {
      if (plan.isPlain) return "t.dynamic()";
      this.used.add("Unknown");
      return "Unknown";
    }
    if (shape.name === "box") return this.box(shape.args[0] as Scalar);
    const args = shape.args.map((arg) => this.type(arg, lazy));
    if (shape.length !== undefined) args.push(String(shape.length));
    return `t.${shape.name}(${args.join(", ")})`;
  }

  private box(scalar: Scalar): string {
    const name = `${scalar.type.replace(/\W/g, "")}Box`;
    this.boxes.set(name, scalar);
    return name;
  }

  fieldType({ shape, presence }: Field, lazy?: readonly Declaration[]): string {
    const isMaybe = presence?.kind === "sometimes";
    return this.type(isMaybe ? { kind: "call", name: "maybe", args: [shape] } : shape, lazy);
  }

  /** The TypeScript type of the shape's values. */
  valueType(shape: Shape): string {
    return this.members(shape).join(" | ");
  }

  /** The same for a class's optional property, to which its hook may assign `undefined`. */
  optionalType(shape: Shape): string {
    return [...new Set([...this.members(shape), "undefined"])].join(" | ");
  }

  /** A value to begin with. That of a struct is long, so it is given only if `isNeeded`. */
  initial(shape: Shape, isNeeded: boolean): string | undefined {
    if (shape.kind === "scalar") return scalarValues(shape.type)[1];
    if (shape.kind === "call" && EMPTY_VALUES.has(shape.name)) return EMPTY_VALUES.get(shape.name);
    if (!isNeeded) return undefined;
    if (shape.kind === "struct") return this.initialStruct(shape);
    if (shape.kind !== "call" || shape.name === "variant") return undefined;
    const parts = shape.args.map((arg) => this.initial(arg, true));
    if (!parts.every((part) => part !== undefined)) return undefined;
    if (shape.name === "array") return listOf(new Array<string>(shape.length!).fill(parts[0]));
    return shape.name === "pair" || shape.name === "tuple" ? listOf(parts) : parts[0];
  }

  private initialStruct(struct: Struct): string | undefined {
    if (this.plan.classes.has(struct)) return `new ${this.plan.nameOf(struct)}()`;
    const entries = fieldsIn(struct)
      .filter(({ presence }) => !presence)
      .map(({ name, shape }) => ({ name, value: this.initial(shape, true) }));
    return entries.every(({ value }) => value) ? inlineObjectOf(entries as Entry[]) : undefined;
  }

  /** The TypeScript type of the values, as the members of a union. */
  private members(shape: Shape): string[] {
    if (shape.kind === "scalar") return [scalarValues(shape.type)[0]];
    if (shape.kind === "unknown") return ["unknown"];
    if (shape.kind === "call") return this.callMembers(shape);
    return [this.plan.nameOf(shape.kind === "struct" ? shape : shape.base!)];
  }

  private callMembers({ name, args }: Call): string[] {
    const values = (): string[] => args.map((arg) => this.valueType(arg));
    switch (name) {
      case "box":
        return [`Box<${values()[0]}>`];
      case "vector":
      case "array":
        return [this.arrayOf(args[0])];
      case "pair":
      case "tuple":
        return [listOf(values())];
      case "multimap":
        return [`${listOf(values())}[]`];
      case "map":
        return [`Map<${values().join(", ")}>`];
      case "record":
        return [`Record<string, ${values()[0]}>`];
      case "variant":
        return values().map((value, index) => `{ index: ${index}; value: ${value} }`);
    }
    const members = args.flatMap((arg) => this.members(arg));
    const empty = EMPTY_VALUES.get(name);
    return members.includes("unknown")
      ? ["unknown"]
      : [...new Set(empty ? [...members, empty] : members)];
  }

  arrayOf(element: Shape): string {
    const members = this.members(element);
    return members.length === 1 ? `${members[0]}[]` : `(${members.join(" | ")})[]`;
  }
}
