// A struct as a class with a hook, which can say what `t.struct` cannot: bases, unnamed values,
// loops, conditions and cycles.

import {
  type Field,
  type Loop,
  type Presence,
  type Struct,
  fieldsIn,
  lineage,
} from "../infer/model.js";
import { Scope, propertyName } from "./names.js";
import type { ShapeWriter } from "./shapes.js";
import { type Entry, block, objectOf, quote, remark, typed } from "./syntax.js";

const NOT_FOR_FIELDS = [
  "serialize",
  "save",
  "load",
  ...Object.getOwnPropertyNames(Object.prototype),
];

const GUESSED_COUNT = "// Taken for a count, but it may be a value that only happens to fit.";

/** The fields that are only the length of a list, and so need no property. */
function countersOf({ members }: Struct): Map<Field, Loop> {
  return new Map(
    members.flatMap((member) =>
      member.kind === "loop" && typeof member.count === "object" && member.count.length === 1
        ? [[member.count[0], member]]
        : [],
    ),
  );
}

/** `null` loads by position. A value that may be absent is asked for as `valueN`, or it would take the next. */
function nameArgument({ name, isUnnamed, presence }: Field): string {
  return isUnnamed && presence?.kind !== "sometimes" ? "null" : quote(name);
}

export class ClassWriter {
  private readonly properties = new Map<Field, string>();
  /** An older version may lack a field. To save it as the newest, every property needs a default. */
  private readonly needsValues: boolean;

  constructor(private readonly shapes: ShapeWriter) {
    const fields = shapes.plan.model.structs.flatMap(fieldsIn);
    this.needsValues = fields.some(({ presence }) => presence?.kind === "versions");
  }

  /** Call it for a parent before its subclasses. */
  declare(struct: Struct): string {
    const { shapes } = this;
    const { parent, versions } = struct;
    const name = shapes.plan.nameOf(struct);
    const head = `class ${name}${parent ? ` extends ${shapes.plan.nameOf(parent)}` : ""} `;
    if (!struct.group) return `export ${typed("abstract ")}${head}{}`;

    const ancestors = lineage(struct).slice(1);
    const override = (isInherited: boolean): string => (isInherited ? typed("override ") : "");
    const lines = this.declareProperties(struct, ancestors);
    if (versions.size > 0) {
      const isInherited = ancestors.some((ancestor) => ancestor.versions.size > 0);
      const version = Math.max(...versions.values());
      lines.unshift(`static ${override(isInherited)}classVersion = ${version};`);
    }
    const statements = this.statements(struct);
    const usesVersion = fieldsIn(struct).some(({ presence }) => presence?.kind === "versions");
    shapes.used.add("Archive");
    const archive = `${statements.length > 0 ? "ar" : "_ar"}${typed(": Archive")}`;
    const signature = `serialize(${archive}${usesVersion ? ", version = 0" : ""})${typed(": void")}`;
    const hook = `${override(ancestors.some(({ group }) => group))}${signature} ${block(statements)}`;
    return `export ${head}${block(lines.length > 0 ? [...lines, "", hook] : [hook])}`;
  }

  private declareProperties(struct: Struct, ancestors: Struct[]): string[] {
    const { properties, shapes } = this;
    const above = ancestors.flatMap(fieldsIn).filter((field) => properties.has(field));
    const scope = new Scope([...NOT_FOR_FIELDS, ...above.map((field) => properties.get(field)!)]);
    const counters = countersOf(struct);
    const isSingle = (field: Field): boolean =>
      [struct, ...ancestors].some(({ members }) => members.includes(field));
    const typeOf = (field: Field): string => `${isSingle(field)} ${shapes.fieldType(field)}`;
    return fieldsIn(struct).flatMap((field) => {
      if (field === struct.baseField || counters.has(field)) return [];
      // A subclass with no node for its base saves the base's fields itself, so it reuses their properties.
      const index = struct.baseField
        ? -1
        : above.findIndex((other) => other.name === field.name && typeOf(other) === typeOf(field));
      if (index >= 0) {
        properties.set(field, properties.get(above.splice(index, 1)[0])!);
        return [];
      }
      const isList = !isSingle(field);
      const name = scope.claim(
        isList && field.isUnnamed
          ? "items"
          : propertyName(isList ? field.name.replace(/(?<=.)_$/, "") : field.name),
      );
      properties.set(field, name);
      return [`${this.property(name, field, isList)};`];
    });
  }

  private property(name: string, { shape, presence }: Field, isList: boolean): string {
    const { shapes } = this;
    if (isList) return `${name}${typed(`: ${shapes.arrayOf(shape)}`)} = []`;
    if (presence?.kind === "sometimes") return name + typed(`?: ${shapes.optionalType(shape)}`);
    const type = shapes.valueType(shape);
    const initial = shapes.initial(shape, this.needsValues);
    if (initial === undefined) return name + typed(`!: ${type}`);
    const isObvious = shape.kind === "scalar" && type !== "Uint8Array";
    return `${name}${isObvious ? "" : typed(`: ${type}`)} = ${initial}`;
  }

  private statements(struct: Struct): string[] {
    const { shapes, properties } = this;
    const counters = countersOf(struct);
    const locals = new Scope();
    const counts = new Map<Field, string>();
    const statements: string[] = [];
    let entries: Entry[] = [];
    const flush = (): void => {
      if (entries.length > 0) statements.push(`ar.fields(this, ${objectOf(entries)});`);
      entries = [];
    };

    for (const member of struct.members) {
      const isRegular =
        member.kind === "field" && (member.presence?.kind ?? "sometimes") === "sometimes";
      if (isRegular && properties.get(member) === member.name && !member.isUnnamed) {
        entries.push(this.entry(member));
        continue;
      }
      flush();
      if (member.kind === "loop") {
        statements.push(...this.loop(member, counts));
      } else if (member === struct.baseField) {
        const name = member.isUnnamed ? "" : `, ${quote(member.name)}`;
        statements.push(`ar.base(this, ${shapes.type(member.shape)}${name});`);
      } else if (counters.has(member)) {
        const loop = counters.get(member)!;
        const count = locals.claim("count");
        counts.set(member, count);
        if (loop.isCountGuessed) statements.push(GUESSED_COUNT);
        const length = `this.${properties.get(loop.body[0])}.length`;
        statements.push(this.value(`const ${count}`, member, length));
      } else {
        const statement = this.value(`this.${properties.get(member)}`, member);
        const condition = member.presence && this.condition(member.presence);
        statements.push(condition ? `if (${condition}) ${block([statement])}` : statement);
      }
    }
    flush();
    return statements;
  }

  private entry(field: Field): Entry {
    const { shapes } = this;
    return { name: field.name, value: shapes.fieldType(field), doubt: shapes.doubts(field.shape) };
  }

  private value(target: string, field: Field, source = target, name = nameArgument(field)): string {
    const { shapes } = this;
    const doubt = remark(shapes.doubts(field.shape));
    return `${target} = ar.value(${name}, ${source}, ${shapes.fieldType(field)});${doubt}`;
  }

  private condition(presence: Presence): string | undefined {
    if (presence.kind === "sometimes") return undefined;
    if (presence.kind === "flag")
      return `${presence.when ? "" : "!"}this.${this.properties.get(presence.flag)}`;
    const { from, below } = presence;
    return [
      from === undefined ? [] : `version >= ${from}`,
      below === undefined ? [] : `version < ${below}`,
    ]
      .flat()
      .join(" && ");
  }

  /** `counts` has the local variable that holds each count. */
  private loop({ body, count, firstNumber }: Loop, counts: Map<Field, string>): string[] {
    const property = (field: Field): string =>
      counts.get(field) ?? `this.${this.properties.get(field)}`;
    const length = `${property(body[0])}.length`;
    const end = typeof count === "object" ? count.map(property).join(" * ") : count;
    if (end === undefined) this.shapes.used.add("goesOn");
    const test =
      end === undefined ? `goesOn(ar, ${nameArgument(body[0])}, i < ${length})` : `i < ${end}`;
    const suffix = firstNumber === undefined ? "" : firstNumber === 0 ? " + i" : " + (i + 1)";
    const values = body.map((field) => {
      const item = `${property(field)}[i]`;
      // The `!` is for `noUncheckedIndexedAccess`. A load ignores the value that it is given.
      return this.value(item, field, item + typed("!"), nameArgument(field) + suffix);
    });
    const loop = `for (let i = 0; ${test}; i++) ${block(values)}`;
    if (end === undefined || (typeof count === "object" && counts.has(count[0]))) return [loop];
    // This count is not taken from the array's length, so a save would lose any further items.
    const message = quote(`too many items in ${this.properties.get(body[0])}`);
    return [loop, `if (${length} > ${end}) throw new Error(${message});`];
  }
}
