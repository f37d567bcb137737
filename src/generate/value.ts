// One value of any type. `step` is the source of its part of an error's path.

import type { UnknownType } from "../core/type.js";
import type { Unit } from "./unit.js";

/** The statement that saves `value`, or loads into it. */
function statementFor(unit: Unit, type: UnknownType, isSaving: boolean): string {
  const { description } = type;
  const call = (compiled?: unknown): string =>
    isSaving
      ? `${unit.constant("save", compiled ?? type.save)}(ar, value);`
      : `value = ${unit.constant("load", compiled ?? type.load)}(ar);`;
  switch (description.kind) {
    case "bool":
    case "string":
    case "integer":
    case "float":
      return unit.dialect.scalar(description, call(), unit);
    case "struct":
    case "class":
    case "vector":
    case "pointer":
      return call(description.hot?.[isSaving ? "saver" : "loader"].force(unit.dialect));
    default:
      return call();
  }
}

/** As `OutputArchive.write`. */
export function saveValue(
  unit: Unit,
  type: UnknownType,
  name: string | null,
  step: string,
): string {
  return `try { ${name === null ? "" : unit.dialect.setName(name)} ${statementFor(unit, type, true)} }
    catch (error) { throw ar.blame(error, ${step}, value); }`;
}

/** As `InputArchive.read`. */
export function loadValue(
  unit: Unit,
  type: UnknownType,
  name: string | null,
  step: string,
): string {
  return `try { ${name === null ? "" : unit.dialect.setName(name)} ${statementFor(unit, type, false)} }
    catch (error) { throw ar.blame(error, ${step}, depth); }`;
}
