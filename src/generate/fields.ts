// `ar.fields`. A hook may give a field another type at any time, so each is compared with the sample.

import type { Dialect } from "./dialect.js";
import { literal } from "./scope.js";
import { MAX_FIELDS, type Subject } from "./subject.js";
import { Unit } from "./unit.js";
import { loadValue, saveValue } from "./value.js";

/** A type, or a class with hooks, for each field. */
type SampleSpec<T> = Readonly<Record<string, T>>;

function canCompile(sample: object): boolean {
  return Object.keys(sample).length <= MAX_FIELDS && !Object.hasOwn(sample, "__proto__");
}

/** Whether a spec has just these keys, in this order. */
export function hasKeys(spec: object, keys: readonly string[]): boolean {
  let count = 0;
  for (const key in spec) if (key !== keys[count++]) return false;
  return count === keys.length;
}

/** All of `ar.fields`. It returns false, having done nothing, unless the spec has the sample's keys. */
function guarded(unit: Unit, sample: object, steps: string, context: string): string {
  const keys = unit.constant("keys", Object.keys(sample));
  return `if (!${unit.constant("hasKeys", hasKeys)}(spec, ${keys}) || !ar.isReady) return false;
    try { ${steps} } catch (error) { throw ar.blame(error, undefined, ${context}); }
    return true;`;
}

export function compileFieldSaver<F, T>(
  dialect: Dialect,
  sample: SampleSpec<T>,
  typeOf: (type: T) => Subject,
): F | undefined {
  if (!canCompile(sample)) return undefined;
  const unit = new Unit(dialect);
  const steps = Object.entries(sample).map(([name, type]) => {
    const key = literal(name);
    return `value = object[${key}];
      if (spec[${key}] === ${unit.constant("type", type)}) ${saveValue(unit, typeOf(type), name, key)}
      else ar.write(${key}, value, ${unit.constant("typeOf", typeOf)}(spec[${key}]), ${key});`;
  });
  return unit.build(
    "saveFields",
    "ar, object, spec",
    guarded(unit, sample, steps.join(""), "undefined"),
  );
}

/** The functions of `core/assign.ts`. */
type Assigning = Readonly<Record<"assign" | "refuse" | "checkRefusals", unknown>>;

export function compileFieldLoader<F, T>(
  dialect: Dialect,
  sample: SampleSpec<T>,
  typeOf: (type: T) => Subject,
  { assign, refuse, checkRefusals }: Assigning,
): F | undefined {
  if (!canCompile(sample)) return undefined;
  const unit = new Unit(dialect);
  const steps = Object.entries(sample).map(([name, type]) => {
    const key = literal(name);
    const typeNow = `${unit.constant("typeOf", typeOf)}(spec[${key}])`;
    return `if (spec[${key}] === ${unit.constant("type", type)}) ${loadValue(unit, typeOf(type), name, key)}
      else value = ar.read(${key}, ${typeNow}, ${key});
      try {
        if (value !== undefined) object[${key}] = value;
        else ${unit.constant("assign", assign)}(object, ${key}, value, ${typeNow});
      } catch (error) { refused = ${unit.constant("refuse", refuse)}(refused, object, ${key}, value, error); }`;
  });
  const body = `let refused; ${steps.join("")}
    if (refused) ${unit.constant("checkRefusals", checkRefusals)}(object, refused);`;
  return unit.build("loadFields", "ar, object, spec", guarded(unit, sample, body, "depth"));
}
