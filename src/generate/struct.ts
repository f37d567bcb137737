import type { Dialect } from "./dialect.js";
import { type CodeScope, literal } from "./scope.js";
import { MAX_FIELDS, type StructSubject } from "./subject.js";
import { Unit } from "./unit.js";
import { loadValue, saveValue } from "./value.js";

// A variable for each field makes a struct quickest, but with more a deep chain would fill the stack.
const MAX_VARIABLES = 16;

function canCompile(names: readonly string[]): boolean {
  return names.length > 0 && names.length <= MAX_FIELDS;
}

/** A plain object with just the struct's keys, in their order, needs no other check. */
export function checkKeys(scope: CodeScope, { fields, check }: StructSubject): string {
  const names = Object.keys(fields);
  return `let count = 0;
    if (object?.constructor === Object) for (const key in object) {
      if (key !== ${scope.constant("names", names)}[count++]) { count = 0; break; }
    }
    if (count !== ${names.length}) ${scope.constant("check", check)}(object);`;
}

export function compileStructSaver<F>(dialect: Dialect, struct: StructSubject): F | undefined {
  const names = Object.keys(struct.fields);
  if (!canCompile(names)) return undefined;
  const unit = new Unit(dialect);
  const tag =
    struct.version === undefined ? "" : `${unit.constant("saveTag", struct.saveTag)}(ar);`;
  const steps = names.map(
    (name) =>
      `value = object[${literal(name)}]; ${saveValue(unit, struct.fields[name], name, literal(name))}`,
  );
  const body =
    checkKeys(unit, struct) +
    unit.node(unit.announce("object", struct.owner) + tag + steps.join(""), "struct");
  return unit.build("saveStruct", "ar, object", body);
}

/** In a literal, only a computed `__proto__` makes a property instead of setting the prototype. */
function propertyName(name: string): string {
  return name === "__proto__" ? `[${literal(name)}]` : literal(name);
}

/** Leaves the new object in `value`. */
function loadFields(unit: Unit, { fields }: StructSubject): string {
  const names = Object.keys(fields);
  const load = (name: string): string => loadValue(unit, fields[name], name, literal(name));
  if (names.length > MAX_VARIABLES) {
    return `const object = { ${names.map((name) => `${propertyName(name)}: null`)} };
      ${names.map((name) => `${load(name)} object[${literal(name)}] = value;`).join("")}
      value = object;`;
  }
  return `${names.map((name, index) => `${load(name)} const field${index} = value;`).join("")}
    value = ${unit.object(
      names,
      names.map((_, index) => `field${index}`),
    )};`;
}

export function compileStructLoader<F>(dialect: Dialect, struct: StructSubject): F | undefined {
  // An object whose keys may be absent has no one layout; its fields are compiled as a hook's are.
  const mayLackKeys = Object.values(struct.fields).some(
    ({ description: { kind } }) => kind === "maybe" || kind === "lazy",
  );
  if (mayLackKeys || !canCompile(Object.keys(struct.fields))) return undefined;
  const unit = new Unit(dialect);
  const loadTag = `${unit.constant("loadTag", struct.loadTag)}(ar)`;
  const body =
    struct.version === undefined
      ? `if (ar.isText) ${loadTag}; ${loadFields(unit, struct)}`
      : `const version = ${loadTag};
        if (version < ${struct.version}) value = ${unit.constant("migrate", struct.migrate)}(ar, version);
        else { ${loadFields(unit, struct)} }`;
  return unit.build(
    "loadStruct",
    "ar",
    `${unit.node(body + unit.announce("value", struct.owner))} return value;`,
  );
}
