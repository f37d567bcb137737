import type { Dialect } from "./dialect.js";
import type { VectorSubject } from "./subject.js";
import { Unit } from "./unit.js";
import { loadValue, saveValue } from "./value.js";

/** `reference` is the closure, which refuses what is no array. */
export function compileVectorSaver<F>(
  dialect: Dialect,
  { element, roomFor }: VectorSubject,
  reference: unknown,
): F | undefined {
  const unit = new Unit(dialect);
  const body = `const length = items.length;
    ${unit.constant("roomFor", roomFor)}(length);
    ar.writeSize(length);
    for (let index = 0; index < length; index++) {
      value = items[index];
      ${saveValue(unit, element, null, "index")}
    }`;
  return unit.build(
    "saveVector",
    "ar, items",
    `if (!Array.isArray(items)) return ${unit.constant("reference", reference)}(ar, items);
    ${unit.node(body, "std::vector")}`,
  );
}

export function compileVectorLoader<F>(
  dialect: Dialect,
  { element, roomFor }: VectorSubject,
): F | undefined {
  const unit = new Unit(dialect);
  const body = `const length = ar.readSize(${element.minBytes});
    const items = new Array(${unit.constant("roomFor", roomFor)}(length));
    for (let index = 0; index < length; index++) {
      ${loadValue(unit, element, null, "index")}
      items[index] = value;
    }`;
  return unit.build("loadVector", "ar", `${unit.node(body)} return items;`);
}
