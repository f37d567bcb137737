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
import {
  type Doc,
  TYPES_BEGIN,
  TYPES_END,
  group,
  hardLine,
  ifBroken,
  indent,
  join,
  line,
  print,
  softLine,
} from "./doc.js";
import type { Declaration, Plan } from "./plan.js";
import { callOf, list, smallObject } from "./syntax.js";

// Prettier does not break a call whose only argument is a name this short.
const SHORT_ARGUMENT = 20;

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

  constructor(
    readonly plan: Plan,
    readonly isTypeScript: boolean,
  ) {}

  /** What only TypeScript has. */
  typed(...doc: Doc[]): Doc {
    return this.isTypeScript ? [TYPES_BEGIN, doc, TYPES_END] : "";
  }

  doubts(shape: Shape): string | undefined {
    return [...new Set(partsOf(shape).flatMap((part) => doubtAbout(part) ?? []))].join("; ");
  }

  /** `lazy` are the declarations that may not have been reached yet. */
  type(shape: Shape, lazy: readonly Declaration[] = []): Doc {
    const { plan } = this;
    if (shape.kind === "scalar") return `t.${shape.type}`;
    if (shape.kind === "subclasses") return plan.nameOf(plan.registries.get(shape.base!)!);
    if (shape.kind === "struct")
      return lazy.includes(shape)
        ? callOf("t.lazy", `() => ${plan.nameOf(shape)}`)
        : plan.nameOf(shape);
    if (shape.kind === "unknown")
      return plan.isPlain ? "t.dynamic()" : (this.used.add("Unknown"), "Unknown");
    if (shape.name === "box") return this.box(shape.args[0] as Scalar);
    const callee = `t.${shape.name}`;
    const args = shape.args.map((arg) => this.type(arg, lazy));
    if (shape.length !== undefined) args.push(String(shape.length));
    if (args.length > 1 && shape.args.some((arg) => arg.kind === "struct" && lazy.includes(arg)))
      return [callee, "(", indent(hardLine, join([",", hardLine], args), ","), hardLine, ")"];
    const [only] = args;
    const isRigid =
      args.length === 1 &&
      typeof only === "string" &&
      /^\w+$/.test(only) &&
      only.length <= SHORT_ARGUMENT;
    return isRigid ? `${callee}(${only})` : callOf(callee, ...args);
  }

  private box(scalar: Scalar): string {
    const name = `${scalar.type.replace(/\W/g, "")}Box`;
    this.boxes.set(name, scalar);
    return name;
  }

  fieldType({ shape, presence }: Field, lazy?: readonly Declaration[]): Doc {
    const isMaybe = presence?.kind === "sometimes";
    return this.type(isMaybe ? { kind: "call", name: "maybe", args: [shape] } : shape, lazy);
  }

  /** `: T`, after the name of a property. */
  annotation(shape: Shape): Doc {
    const members = this.members(shape);
    return [
      ":",
      members.length > 1 && !isHugged(members)
        ? group(indent(line, union(members)))
        : [" ", this.values(shape)],
    ];
  }

  values(shape: Shape): Doc {
    const members = this.members(shape);
    return members.length === 1 || isHugged(members) ? join(" | ", members) : group(union(members));
  }

  /** A value to begin with. That of a struct is long, so it is given only if `isNeeded`. */
  initial(shape: Shape, isNeeded: boolean): Doc | undefined {
    if (shape.kind === "scalar") return scalarValues(shape.type)[1];
    if (shape.kind === "call" && EMPTY_VALUES.has(shape.name)) return EMPTY_VALUES.get(shape.name);
    if (!isNeeded) return undefined;
    if (shape.kind === "struct") return this.initialStruct(shape);
    if (shape.kind !== "call" || shape.name === "variant") return undefined;
    const parts = shape.args.map((arg) => this.initial(arg, true));
    if (!parts.every((part) => part !== undefined)) return undefined;
    if (shape.name === "array") return list("[", new Array<Doc>(shape.length!).fill(parts[0]), "]");
    return shape.name === "pair" || shape.name === "tuple" ? list("[", parts, "]") : parts[0];
  }

  private initialStruct(struct: Struct): Doc | undefined {
    if (this.plan.classes.has(struct)) return `new ${this.plan.nameOf(struct)}()`;
    const entries = fieldsIn(struct)
      .filter(({ presence }) => !presence)
      .map(({ name, shape }) => [name, this.initial(shape, true)] as const);
    return entries.every(([, value]) => value)
      ? smallObject(entries as [string, Doc][])
      : undefined;
  }

  /** The members of the union that the values are. */
  private members(shape: Shape): Doc[] {
    if (shape.kind === "scalar") return [scalarValues(shape.type)[0]];
    if (shape.kind === "unknown") return ["unknown"];
    if (shape.kind === "call") return this.callMembers(shape);
    return [this.plan.nameOf(shape.kind === "struct" ? shape : shape.base!)];
  }

  private callMembers({ name, args }: Call): Doc[] {
    const values = args.map((arg) => this.values(arg));
    switch (name) {
      case "box":
        return [`Box<${print(values[0])}>`];
      case "vector":
      case "array":
        return [this.arrayOf(args[0])];
      case "pair":
      case "tuple":
        return [list("[", values, "]")];
      case "multimap":
        return [[list("[", values, "]"), "[]"]];
      case "map":
        return [["Map", list("<", values, ">", "")]];
      case "record":
        return [["Record", list("<", ["string", ...values], ">", "")]];
      case "variant":
        return args.map((arg, index) =>
          group(
            "{",
            indent(line, `index: ${index};`, line, "value", this.annotation(arg)),
            ifBroken(";"),
            line,
            "}",
          ),
        );
    }
    const members = args.flatMap((arg) => this.members(arg));
    const empty = EMPTY_VALUES.get(name);
    return members.includes("unknown")
      ? ["unknown"]
      : [...new Set(empty ? [...members, empty] : members)];
  }

  arrayOf(element: Shape): Doc {
    const members = this.members(element);
    if (members.length === 1) return [members, "[]"];
    if (isHugged(members)) return ["(", join(" | ", members), ")[]"];
    return group("(", indent(softLine, this.values(element)), softLine, ")[]");
  }
}

function union(members: readonly Doc[]): Doc {
  return [
    ifBroken("| "),
    join(
      [line, "| "],
      members.map((member) => indent(member)),
    ),
  ];
}

/** Prettier keeps `Name | null` together. */
function isHugged(members: readonly Doc[]): boolean {
  const [first] = [members[0]].flat();
  return (
    members.length === 2 &&
    members[1] === "null" &&
    typeof first === "string" &&
    /^[A-Z]/.test(first)
  );
}
