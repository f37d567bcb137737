// One value of any type. `step` is the source of its part of an error's path.

import { type Subject, isScalar } from "./subject.js";
import type { Unit } from "./unit.js";

/** The statement that saves `value`, or loads into it. */
function statementFor(unit: Unit, type: Subject, isSaving: boolean): string {
  const { description } = type;
  const call = (compiled?: unknown): string =>
    isSaving
      ? `${unit.constant("save", compiled ?? type.save)}(ar, value);`
      : `value = ${unit.constant("load", compiled ?? type.load)}(ar);`;
  return isScalar(description)
    ? unit.dialect.scalar(description, call(), unit)
    : call(description.hot?.[isSaving ? "saver" : "loader"].force(unit.dialect));
}

/** As `OutputArchive.write`. */
export function saveValue(unit: Unit, type: Subject, name: string | null, step: string): string {
  return `try { ${name === null ? "" : unit.dialect.setName(name)} ${statementFor(unit, type, true)} }
    catch (error) { throw ar.blame(error, ${step}, value); }`;
}

/** As `InputArchive.read`. */
export function loadValue(unit: Unit, type: Subject, name: string | null, step: string): string {
  return `try { ${name === null ? "" : unit.dialect.setName(name)} ${statementFor(unit, type, false)} }
    catch (error) { throw ar.blame(error, ${step}, depth); }`;
}
