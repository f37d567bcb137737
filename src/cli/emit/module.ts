// A model as the text of a module.

import { DEFAULT_MAX_DEPTH } from "../../core/options.js";
import { type Field, type Model, type Struct, fieldsIn } from "../infer/model.js";
import { type Union, unionOf } from "../infer/unions.js";
import { printable } from "../terminal.js";
import { ClassWriter } from "./classes.js";
import { Plan, type Registry } from "./plan.js";
import { ShapeWriter } from "./shapes.js";
import {
  asJavaScript,
  asTypeScript,
  block,
  indent,
  inlineObjectOf,
  keyOf,
  lines,
  objectOf,
  quote,
  remark,
  typed,
} from "./syntax.js";

export interface Module {
  /** In the language that was asked for. */
  readonly text: string;
  /** The same text without what only TypeScript reads. */
  readonly javaScript: string;
  readonly plan: Plan;
}

const UNKNOWN_TYPE = `// Stands where no sample has a value, so that a file with one is refused and
// not misread.
const Unknown = t.custom${typed("<unknown>")}({ save: undeclared, load: undeclared });

function undeclared()${typed(": never")} {
  throw new Error("no sample had a value here; replace Unknown by its type");
}`;

const GOES_ON = `// Whether a loop with no count has another round. Only names can tell.
function goesOn(ar${typed(": Archive")}, name${typed(": string | null")}, hasMore${typed(": boolean")})${typed(": boolean")} {
  if (!ar.isText) throw new Error("binary needs a count for this loop");
  if (ar.isSaving) return hasMore;
  const next = ar.getNodeName();
  return name === null ? /^value\\d+$/.test(next ?? "") : next === name;
}`;

const NEEDS_WORKER = `// Files this deep may not fit the call stack of Node's main thread. Load them in
// a Worker with resourceLimits: { stackSizeMb: 64 }.`;

function boxTypes(shapes: ShapeWriter): string {
  const boxes = [...shapes.boxes].map(([name, scalar]) => {
    const box = `box${typed(`: Box<${shapes.valueType(scalar)}>`)}`;
    const hooks = block([`save: (${box}) => box.value,`, "load: (value) => ({ value }),"]);
    return `const ${name} = t.minimal(${shapes.type(scalar)}, ${hooks});`;
  });
  return lines(
    "// Pointers can share only an object, so a number or a string gets a box.",
    typed("export type Box<T> = { value: T };\n") + boxes.join("\n"),
  );
}

function fieldTypes(struct: Struct, fields: Field[], shapes: ShapeWriter): string {
  const cycle = shapes.plan.cycles.get(struct);
  const notYetDeclared = cycle?.slice(cycle.indexOf(struct));
  return objectOf(
    fields.map((field) => ({
      name: field.name,
      value: shapes.fieldType(field, notYetDeclared),
      doubt: shapes.doubts(field.shape),
    })),
  );
}

function properties(fields: Field[], shapes: ShapeWriter): string[] {
  return fields.map(
    ({ name, presence, shape }) =>
      `${keyOf(name)}${presence ? "?" : ""}: ${shapes.valueType(shape)};`,
  );
}

function inferredType(name: string): string {
  return typed(`\nexport type ${name} = t.Infer<typeof ${name}>;`);
}

/** TypeScript cannot infer a type that mentions itself, so such a one gets `explicitType`. */
function declareType(
  struct: Struct,
  value: string,
  explicitType: string,
  shapes: ShapeWriter,
): string {
  const name = shapes.plan.nameOf(struct);
  if (!shapes.plan.cycles.has(struct))
    return `export const ${name} = ${value};${inferredType(name)}`;
  shapes.used.add("Type");
  return `${typed(`${explicitType}\n`)}export const ${name}${typed(`: Type<${name}>`)} = ${value};`;
}

function declareUnion(struct: Struct, { tag, members }: Union, shapes: ShapeWriter): string {
  const types = [...members].map(([name, fields]) => ({
    name,
    value: `t.struct(${fieldTypes(struct, fields, shapes)})`,
  }));
  const alternatives = [...members].map(([name, fields]) =>
    indent(`| ${block([`${keyOf(tag)}: ${quote(name)};`, ...properties(fields, shapes)])}`),
  );
  const explicitType = `export type ${shapes.plan.nameOf(struct)} =\n${lines(...alternatives)};`;
  return lines(
    "// Add the members that no sample has.",
    declareType(struct, `t.union(${quote(tag)}, ${objectOf(types)})`, explicitType, shapes),
  );
}

function declareStruct(struct: Struct, shapes: ShapeWriter): string {
  const union = shapes.plan.isPlain && unionOf(struct);
  if (union) return declareUnion(struct, union, shapes);
  const fields = fieldsIn(struct);
  const [version] = struct.versions.values();
  const options = version === undefined ? "" : `, { version: ${version} }`;
  const value = `t.struct(${fieldTypes(struct, fields, shapes)}${options})`;
  const explicitType = `export interface ${shapes.plan.nameOf(struct)} ${block(properties(fields, shapes))}`;
  return declareType(struct, value, explicitType, shapes);
}

function declareRegistry(registry: Registry, plan: Plan): string {
  const base = plan.nameOf(registry.base);
  const subclasses = objectOf(
    registry.subclasses.map((struct) => ({
      name: struct.group!.className!,
      value: plan.nameOf(struct),
    })),
  );
  const options = registry.isAbstract ? ", { abstract: true }" : "";
  return lines(
    "// Add the subclasses that no sample has.",
    `export const ${plan.nameOf(registry)} = t.polymorphic(${base}, ${subclasses}${options});`,
  );
}

/** Nothing, where the root is a struct that has been declared as `Root`. */
function declareRoot({ root }: Model, shapes: ShapeWriter): string[] {
  if (root.kind === "struct" && shapes.plan.nameOf(root) === "Root") return [];
  const doubt = remark(shapes.doubts(root));
  return [`export const Root = ${shapes.type(root)};${doubt}${inferredType("Root")}`];
}

function declareOptions({ options }: Model): string {
  const entries = Object.entries(options).map(([name, value]) => ({
    name,
    value: typeof value === "string" ? quote(value) : String(value),
  }));
  const declaration = `export const options = ${inlineObjectOf(entries)}${entries.length > 0 ? typed(" as const") : ""};`;
  return Number(options.maxDepth) > DEFAULT_MAX_DEPTH
    ? lines(NEEDS_WORKER, declaration)
    : declaration;
}

/** `notes` are the lines of the comment at the top. */
export function emit(model: Model, isTypeScript: boolean, notes: readonly string[]): Module {
  const plan = new Plan(model);
  const shapes = new ShapeWriter(plan);
  const classes = new ClassWriter(shapes);
  const declarations = plan.declarations.map((declaration) => {
    if (declaration.kind === "registry") return declareRegistry(declaration, plan);
    return plan.classes.has(declaration)
      ? classes.declare(declaration)
      : declareStruct(declaration, shapes);
  });
  const body = [...declarations, ...declareRoot(model, shapes), declareOptions(model)];

  // Only now is it known which helpers and imports the declarations need.
  const { used } = shapes;
  if (shapes.boxes.size > 0) body.unshift(boxTypes(shapes));
  if (used.has("goesOn")) body.unshift(GOES_ON);
  if (used.has("Unknown")) body.unshift(UNKNOWN_TYPE);
  const types = (["Archive", "Type"] as const).filter((name) => used.has(name));
  const imports = `import { ${typed(types.map((name) => `type ${name}, `).join(""))}t } from "cereal-ts";`;
  const header = lines(...notes.map((note) => `// ${printable(note)}`));

  const marked = `${[header, imports, ...body].join("\n\n")}\n`;
  const javaScript = asJavaScript(marked);
  return { text: isTypeScript ? asTypeScript(marked) : javaScript, javaScript, plan };
}
