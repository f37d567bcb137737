import type { Dialect } from "./dialect.js";
import { Unit } from "./unit.js";

/** The parts of `core/class-type.ts` for one direction. */
export interface ClassParts {
  readonly Class: unknown;
  readonly hook: unknown;
  /** Saves or loads the version tag, and returns the version that the hook is told. */
  readonly tag: unknown;
  /** That version, if the class is known to have no tag of its own. */
  readonly fixedVersion: number | undefined;
  readonly refuseAsync: unknown;
}

/** Declares `version`, and tells `ar.fields` which list this class is likely to give it. */
function prepareHook(unit: Unit, { tag, fixedVersion }: ClassParts): string {
  const tagged = `${unit.constant("tag", tag)}(ar, object)`;
  const version =
    fixedVersion === undefined
      ? tagged
      : `ar.isText || ar.archiveObserver ? ${tagged} : (ar.isExposed = true, ${fixedVersion})`;
  return `const version = ${version};
    ar.likelyFieldList = ${unit.constant("likely", { run: undefined })};`;
}

function callHook(unit: Unit, { hook, refuseAsync }: ClassParts): string {
  return `${unit.constant("refuseAsync", refuseAsync)}(${unit.constant("hook", hook)}.call(object, ar, version));`;
}

/** `reference` is the closure, which refuses what is not of exactly this class. */
export function compileClassSaver<F>(
  dialect: Dialect,
  parts: ClassParts,
  reference: unknown,
): F | undefined {
  const unit = new Unit(dialect);
  const Class = unit.constant("Class", parts.Class);
  // Reading `constructor` first lets the compiler fold the other test away.
  return unit.build(
    "saveClass",
    "ar, object",
    `if (object?.constructor !== ${Class} || Object.getPrototypeOf(object) !== ${Class}.prototype)
      return ${unit.constant("reference", reference)}(ar, object);
    ar.virtualBases?.delete(object);
    ${unit.node(`${prepareHook(unit, parts)} ${callHook(unit, parts)}`, "class")}`,
  );
}

export function compileClassLoader<F>(dialect: Dialect, parts: ClassParts): F | undefined {
  const unit = new Unit(dialect);
  const body = `${prepareHook(unit, parts)}
    object ??= new ${unit.constant("Class", parts.Class)}();
    ${callHook(unit, parts)} ${unit.announce("object", parts.Class)}`;
  return unit.build(
    "loadClass",
    "ar, object",
    `ar.virtualBases?.delete(object); ${unit.node(body)} return object;`,
  );
}
