// A model as the text of a module.

import { type Field, type Model, type Struct, fieldsIn } from "../infer/model.js";
import { type Union, unionOf } from "../infer/unions.js";
import { printable } from "../terminal.js";
import { ClassWriter } from "./classes.js";
import { type Doc, TYPES_BEGIN, TYPES_END, hardLine, indent, join, print, remark } from "./doc.js";
import { Plan, type Registry } from "./plan.js";
import { ShapeWriter } from "./shapes.js";
import { assign, block, callOf, keyOf, objectOf, quote, smallObject } from "./syntax.js";

export interface Module {
  readonly text: string;
  /** The same text without what only TypeScript reads. */
  readonly javaScript: string;
  readonly plan: Plan;
}

function lines(...docs: Doc[]): Doc {
  return join(hardLine, docs);
}

function constant(name: Doc, value: Doc): Doc {
  return [assign(["export const ", name], " =", value), ";"];
}

function unknownType(shapes: ShapeWriter): Doc {
  return lines(
    "// Stands where no sample has a value, so that a file with one is refused and",
    "// not misread.",
    [
      "const Unknown = t.custom",
      shapes.typed("<unknown>"),
      "({ save: undeclared, load: undeclared });",
    ],
    "",
    [
      "function undeclared()",
      shapes.typed(": never"),
      " ",
      block(['throw new Error("no sample had a value here; replace Unknown by its type");']),
    ],
  );
}

function goesOn(shapes: ShapeWriter): Doc {
  const typed = (text: string): Doc => shapes.typed(`: ${text}`);
  return lines("// Whether a loop with no count has another round. Only names can tell.", [
    ["function goesOn(ar", typed("Archive"), ", name", typed("string | null")],
    [", hasMore", typed("boolean"), ")", typed("boolean"), " "],
    block([
      'if (!ar.isText) throw new Error("binary needs a count for this loop");',
      "if (ar.isSaving) return hasMore;",
      "const next = ar.getNodeName();",
      'return name === null ? /^value\\d+$/.test(next ?? "") : next === name;',
    ]),
  ]);
}

function boxTypes(shapes: ShapeWriter): Doc {
  const boxes = [...shapes.boxes].map(([name, scalar]) => [
    [`const ${name} = t.minimal(`, shapes.type(scalar), ", "],
    block([
      ["save: (box", shapes.typed(": Box<", shapes.values(scalar), ">"), ") => box.value,"],
      "load: (value) => ({ value }),",
    ]),
    ");",
  ]);
  return [
    ["// Pointers can share only an object, so a number or a string gets a box.", hardLine],
    shapes.typed("export type Box<T> = { value: T };", hardLine),
    lines(...boxes),
  ];
}

function fieldTypes(struct: Struct, fields: Field[], shapes: ShapeWriter): Doc {
  const cycle = shapes.plan.cycles.get(struct);
  return objectOf(
    fields.map((field) => ({
      name: field.name,
      value: shapes.fieldType(field, cycle?.slice(cycle.indexOf(struct))),
      doubt: shapes.doubts(field.shape),
    })),
  );
}

function properties(fields: Field[], shapes: ShapeWriter): Doc[] {
  return fields.map(({ name, presence, shape }) => [
    keyOf(name),
    presence ? "?" : "",
    shapes.annotation(shape),
    ";",
  ]);
}

/** TypeScript cannot infer a type that mentions itself, so that one is `spelt` out. */
function declareType(struct: Struct, value: Doc, spelt: Doc, shapes: ShapeWriter): Doc {
  const name = shapes.plan.nameOf(struct);
  if (!shapes.plan.cycles.has(struct)) return [constant(name, value), inferredType(name, shapes)];
  shapes.used.add("Type");
  return [shapes.typed(spelt, hardLine), constant([name, shapes.typed(`: Type<${name}>`)], value)];
}

function declareUnion(struct: Struct, { tag, members }: Union, shapes: ShapeWriter): Doc {
  const types = [...members].map(([name, fields]) => ({
    name,
    value: ["t.struct(", fieldTypes(struct, fields, shapes), ")"],
  }));
  const alternatives = [...members].map(([name, fields]) => [
    [hardLine, "| "],
    indent(block([`${keyOf(tag)}: ${quote(name)};`, ...properties(fields, shapes)])),
  ]);
  const spelt = [`export type ${shapes.plan.nameOf(struct)} =`, indent(alternatives), ";"];
  return lines(
    "// Add the members that no sample has.",
    declareType(struct, [`t.union(${quote(tag)}, `, objectOf(types), ")"], spelt, shapes),
  );
}

function declareStruct(struct: Struct, shapes: ShapeWriter): Doc {
  const union = shapes.plan.isPlain && unionOf(struct);
  if (union) return declareUnion(struct, union, shapes);
  const fields = fieldsIn(struct);
  const types = fieldTypes(struct, fields, shapes);
  const [version] = struct.versions.values();
  const value =
    version === undefined
      ? ["t.struct(", types, ")"]
      : callOf("t.struct", types, `{ version: ${version} }`);
  const head = `export interface ${shapes.plan.nameOf(struct)} `;
  return declareType(struct, value, [head, block(properties(fields, shapes))], shapes);
}

function inferredType(name: string, shapes: ShapeWriter): Doc {
  const alias = `export type ${name} = t.Infer<`;
  const argument = `typeof ${name}`;
  const fits = alias.length + argument.length + 2 <= 80;
  return shapes.typed(hardLine, alias, fits ? argument : lines("", `  ${argument}`, ""), ">;");
}

function declareRegistry(registry: Registry, plan: Plan): Doc {
  const base = plan.nameOf(registry.base);
  const subclasses = objectOf(
    registry.subclasses.map((struct) => ({
      name: struct.group!.className!,
      value: plan.nameOf(struct),
    })),
  );
  return lines(
    "// Add the subclasses that no sample has.",
    constant(
      plan.nameOf(registry),
      registry.isAbstract
        ? callOf("t.polymorphic", base, subclasses, "{ abstract: true }")
        : [`t.polymorphic(${base}, `, subclasses, ")"],
    ),
  );
}

function declareRoot({ root, options }: Model, shapes: ShapeWriter): Doc[] {
  const entries = Object.entries(options).map(
    ([name, value]) => [name, typeof value === "string" ? quote(value) : String(value)] as const,
  );
  const declared = constant("options", [
    smallObject(entries),
    entries.length > 0 ? shapes.typed(" as const") : "",
  ]);
  if (root.kind === "struct" && shapes.plan.nameOf(root) === "Root") return [declared];
  const type = constant("Root", shapes.type(root));
  return [[type, remark(shapes.doubts(root)), inferredType("Root", shapes)], declared];
}

/** `notes` are the lines of the comment at the top. */
export function emit(model: Model, isTypeScript: boolean, notes: readonly string[]): Module {
  const plan = new Plan(model);
  const shapes = new ShapeWriter(plan, isTypeScript);
  const classes = new ClassWriter(shapes);
  const declarations = plan.declarations.map((declaration) => {
    if (declaration.kind === "registry") return declareRegistry(declaration, plan);
    return plan.classes.has(declaration)
      ? classes.declare(declaration)
      : declareStruct(declaration, shapes);
  });
  const body = [...declarations, ...declareRoot(model, shapes)];
  const { used } = shapes;
  if (shapes.boxes.size > 0) body.unshift(boxTypes(shapes));
  if (used.has("goesOn")) body.unshift(goesOn(shapes));
  if (used.has("Unknown")) body.unshift(unknownType(shapes));
  const types = (["Archive", "Type"] as const).filter((name) => used.has(name));
  const imports = [
    "import { ",
    shapes.typed(types.map((name) => `type ${name}, `)),
    't } from "cereal-ts";',
  ];
  const header = lines(...notes.map((note) => `// ${printable(note)}`));
  const marked = `${print(join([hardLine, hardLine], [header, imports, ...body]))}\n`;
  return {
    text: marked.replaceAll(TYPES_BEGIN, "").replaceAll(TYPES_END, ""),
    javaScript: marked.replace(new RegExp(`${TYPES_BEGIN}[^]*?${TYPES_END}`, "g"), ""),
    plan,
  };
}
