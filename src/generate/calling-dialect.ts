import { type Dialect, surelyFits } from "./dialect.js";
import { literal } from "./scope.js";

const METHODS = { bool: "Bool", string: "String", integer: "Int", float: "Float" };

const dialects = /* @__PURE__ */ new WeakMap<object, Dialect>();

/** Whether a class below the base archive has its own way with nodes or names. */
function overridesSteps(prototype: object): boolean {
  const parent = Object.getPrototypeOf(prototype);
  if (!Object.getPrototypeOf(parent)) return false;
  const isOwn = (name: string): boolean => Object.hasOwn(prototype, name);
  return ["startNode", "finishNode", "setNextName"].some(isOwn) || overridesSteps(parent);
}

function makeDialect(prototype: object, isSaving: boolean): Dialect {
  const isOverridden = overridesSteps(prototype);
  return {
    locals: "",
    mayBeObserved: true,
    setName(name) {
      const call = `ar.setNextName(${literal(name)});`;
      return isOverridden ? call : `if (ar.isReady) ar.nextName = ${literal(name)}; else ${call}`;
    },
    scalar(scalar, otherwise, unit) {
      const method = METHODS[scalar.kind];
      const kind = "number" in scalar ? unit.constant("kind", scalar.number) : "";
      return isSaving
        ? `if (${surelyFits(scalar)}) ar.write${method}(value, ${kind}); else ${otherwise}`
        : `value = ar.read${method}(${kind});`;
    },
    nodes: isOverridden
      ? undefined
      : { open: (typeName) => `ar.openNode(${typeName});`, close: "ar.closeNode();" },
  };
}

/** Calls the archive's methods. Each class has its own, so that those calls see only that class. */
export function callingDialect(prototype: object, isSaving: boolean): Dialect {
  let dialect = dialects.get(prototype);
  if (!dialect) dialects.set(prototype, (dialect = makeDialect(prototype, isSaving)));
  return dialect;
}
