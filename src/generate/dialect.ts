import type { ScalarSubject } from "./subject.js";
import type { Unit } from "./unit.js";

/**
 * How generated code talks to one class of archive. Each member gives source text, in which `ar` is
 * the archive and `value` the value. `callingDialect` suits any archive; a format that can do
 * better keeps a dialect in its own folder.
 */
export interface Dialect {
  /** Declarations at the top of each function. */
  readonly locals: string;
  /** Whether the archive may have an observer that wants to hear of each object. */
  readonly mayBeObserved: boolean;
  /** Names the next value. */
  setName(name: string): string;
  /** Saves `value`, or loads into it. `otherwise` does that too, and refuses what is wrong. */
  scalar(scalar: ScalarSubject, otherwise: string, unit: Unit): string;
  /** The steps of `openNode` and `closeNode`; none where `startNode` has to be called. */
  readonly nodes: { open(typeName: string): string; readonly close: string } | undefined;
}

/** A property of `T`, as source text that the compiler checks. */
export type PropertySource<Variable extends string, T> = `${Variable}.${keyof T & string}`;

/** A condition on `value` under which the scalar's own check is sure to pass. */
export function surelyFits(scalar: ScalarSubject): string {
  const isNumber = `typeof value === "number"`;
  switch (scalar.kind) {
    case "bool":
      return `typeof value === "boolean"`;
    case "string":
      return `typeof value === "string"`;
    case "float":
      return scalar.number.bytes === 4 ? `${isNumber} && Math.abs(value) < 3e38` : isNumber;
    case "integer":
      return `${isNumber} && value >= ${scalar.number.min} && value <= ${scalar.number.max} && Math.floor(value) === value`;
  }
}
