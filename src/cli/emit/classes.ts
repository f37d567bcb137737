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
import { type Doc, group, indent, join, line, print, remark, softLine } from "./doc.js";
import { Scope, propertyName } from "./names.js";
import type { ShapeWriter } from "./shapes.js";
import { type Entry, assign, block, callOf, objectOf, quote } from "./syntax.js";

const NOT_FOR_FIELDS = [
  "serialize",
  "save",
  "load",
  ...Object.getOwnPropertyNames(Object.prototype),
];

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

/** An unnamed value is taken by position, so only its name can show that it is absent. */
function nameArgument({ name, isUnnamed, presence }: Field): string {
  return isUnnamed && presence?.kind !== "sometimes" ? "null" : quote(name);
}

export class ClassWriter {
  private readonly properties = new Map<Field, string>();
  /** Once a field can be missing from an older file, whatever it may hold needs a first value. */
  private readonly needsValues: boolean;

  constructor(private readonly shapes: ShapeWriter) {
    const fields = shapes.plan.model.structs.flatMap(fieldsIn);
    this.needsValues = fields.some(({ presence }) => presence?.kind === "versions");
  }

  /** Call it for a parent before its subclasses. */
  declare(struct: Struct): Doc {
    const { shapes } = this;
    const { parent, versions } = struct;
    const name = shapes.plan.nameOf(struct);
    const head = `class ${name}${parent ? ` extends ${shapes.plan.nameOf(parent)}` : ""} `;
    if (!struct.group) return ["export ", shapes.typed("abstract "), head, "{}"];

    const ancestors = lineage(struct).slice(1);
    const override = (isInherited: boolean): Doc => (isInherited ? shapes.typed("override ") : "");
    const lines = this.declareProperties(struct, ancestors);
    if (versions.size > 0) {
      const isInherited = ancestors.some((ancestor) => ancestor.versions.size > 0);
      const version = Math.max(...versions.values());
      lines.unshift(["static ", override(isInherited), `classVersion = ${version};`]);
    }
    const statements = this.statements(struct);
    const usesVersion = fieldsIn(struct).some(({ presence }) => presence?.kind === "versions");
    shapes.used.add("Archive");
    const hook = [
      override(ancestors.some((ancestor) => ancestor.group)),
      `serialize(${statements.length > 0 ? "ar" : "_ar"}`,
      shapes.typed(": Archive"),
      usesVersion ? ", version = 0)" : ")",
      shapes.typed(": void"),
      " ",
      block(statements),
    ];
    return ["export ", head, block(lines.length > 0 ? [...lines, "", hook] : [hook])];
  }

  private declareProperties(struct: Struct, ancestors: Struct[]): Doc[] {
    const { properties, shapes } = this;
    const above = ancestors.flatMap(fieldsIn).filter((field) => properties.has(field));
    const scope = new Scope([...NOT_FOR_FIELDS, ...above.map((field) => properties.get(field)!)]);
    const counters = countersOf(struct);
    const isSingle = (field: Field): boolean =>
      [struct, ...ancestors].some(({ members }) => members.includes(field));
    const typeOf = (field: Field): string => `${isSingle(field)} ${print(shapes.fieldType(field))}`;
    return fieldsIn(struct).flatMap((field) => {
      if (field === struct.baseField || counters.has(field)) return [];
      // A subclass with no node for its base saves the fields of both side by side.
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
      return [[this.property(name, field, isList), ";"]];
    });
  }

  private property(name: string, { shape, presence }: Field, isList: boolean): Doc {
    const { shapes } = this;
    if (isList) return assign([name, shapes.typed(": ", shapes.arrayOf(shape))], " =", "[]");
    const annotation = shapes.annotation(shape);
    if (presence?.kind === "sometimes") return [name, shapes.typed("?", annotation)];
    const initial = shapes.initial(shape, this.needsValues);
    if (initial === undefined) return [name, shapes.typed("!", annotation)];
    const isObvious = shape.kind === "scalar" && !shape.type.startsWith("b");
    return assign(
      [name, isObvious || initial === "false" ? "" : shapes.typed(annotation)],
      " =",
      initial,
    );
  }

  private statements(struct: Struct): Doc[] {
    const { shapes, properties } = this;
    const counters = countersOf(struct);
    const locals = new Scope([]);
    const counts = new Map<Field, string>();
    const statements: Doc[] = [];
    let entries: Entry[] = [];
    const flush = (): void => {
      if (entries.length > 0) statements.push(["ar.fields(this, ", objectOf(entries), ");"]);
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
        const name = member.isUnnamed ? [] : [quote(member.name)];
        statements.push([callOf("ar.base", "this", shapes.type(member.shape), ...name), ";"]);
      } else if (counters.has(member)) {
        counts.set(member, locals.claim("count"));
        const length = `this.${properties.get(counters.get(member)!.body[0])}.length`;
        statements.push(this.value(`const ${counts.get(member)}`, member, length));
      } else {
        const statement = this.value(`this.${properties.get(member)}`, member);
        const condition = member.presence && this.condition(member.presence);
        statements.push(condition ? [`if (${condition}) `, block([statement])] : statement);
      }
    }
    flush();
    return statements;
  }

  private entry(field: Field): Entry {
    const { shapes } = this;
    return { name: field.name, value: shapes.fieldType(field), doubt: shapes.doubts(field.shape) };
  }

  private value(target: string, field: Field, source = target, name = nameArgument(field)): Doc {
    const { shapes } = this;
    const value = callOf("ar.value", name, source, shapes.fieldType(field));
    return [assign(target, " =", value), ";", remark(shapes.doubts(field.shape))];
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

  /** `counts` has the local variables of the counters. */
  private loop({ body, count, firstNumber }: Loop, counts: Map<Field, string>): Doc[] {
    const property = (field: Field): string =>
      counts.get(field) ?? `this.${this.properties.get(field)}`;
    const length = `${property(body[0])}.length`;
    const end = typeof count === "object" ? count.map(property).join(" * ") : count;
    if (end === undefined) this.shapes.used.add("goesOn");
    const test =
      end === undefined
        ? callOf("goesOn", "ar", nameArgument(body[0]), `i < ${length}`)
        : `i < ${end}`;
    const suffix = firstNumber === undefined ? "" : firstNumber === 0 ? " + i" : " + (i + 1)";
    const values = body.map((field) => {
      const item = `${property(field)}[i]`;
      return this.value(item, field, item, nameArgument(field) + suffix);
    });
    const head = group(
      "for (",
      indent(softLine, join([";", line], ["let i = 0", test, "i++"])),
      softLine,
      ") ",
    );
    if (end === undefined || (typeof count === "object" && counts.has(count[0])))
      return [[head, block(values)]];
    // The length is not what is saved as the count, so further items would be lost.
    const refusal = [
      callOf("throw new Error", quote(`too many items in ${this.properties.get(body[0])}`)),
      ";",
    ];
    return [
      [head, block(values)],
      [`if (${length} > ${end}) `, block([refusal])],
    ];
  }
}
