// Shared pointers. The nodes, the ids and a reference to a known object are written out, since most
// pointers of a graph are that; the rest is left to the steps of `types/sharing.ts`.

import type { Dialect } from "./dialect.js";
import { Unit } from "./unit.js";

/** The parts of `types/pointers.ts` and `types/sharing.ts`. */
export interface PointerParts {
  readonly name: string;
  /** The name of the node that holds the id and the data. */
  readonly wrapperName: string;
  /** The kind of number that an id is, and the bit that marks its first sight. */
  readonly idKind: unknown;
  readonly firstSight: number;
  /** A `t.polymorphic`, or else a function that gives the target's type. */
  readonly registry: object | undefined;
  readonly pointee: unknown;
  readonly sharedKey: unknown;
  /** Goes on from the id. */
  readonly rest: unknown;
}

/** `reference` is the closure, which takes what has no identity. */
export function compilePointerSaver<F>(
  dialect: Dialect,
  parts: PointerParts,
  reference: unknown,
): F | undefined {
  const unit = new Unit(dialect);
  const registry = parts.registry && unit.constant("registry", parts.registry);
  const writeId = (name: string, id: string): string =>
    `${dialect.setName(name)} ar.writeInt(${id}, ${unit.constant("uint32", parts.idKind)});`;
  const findType = registry
    ? `const entry = ${registry}.subclassOf(object), nameId = entry && ar.identities?.polymorphic.get(entry.name);
      if (nameId) { ${writeId("polymorphic_id", "nameId")} type = entry.type; }
      else type = ${registry}.saveClass(ar, object);`
    : "";
  const wrapper = `const id = ar.registerSharedPointer(object);
    if (id < ${parts.firstSight} && ar.identities.sharedAs[id] === ${unit.constant("sharedKey", parts.sharedKey)}(type)) { ${writeId("id", "id")} }
    else ${unit.constant("rest", parts.rest)}(ar, object, type, id);`;
  return unit.build(
    "savePointer",
    "ar, object",
    `let type = ${unit.constant("pointee", parts.pointee)}();
    if (typeof object !== "object" || object === null || type?.pointer) return ${unit.constant("reference", reference)}(ar, object);
    ${unit.node(`${findType} ${dialect.setName(parts.wrapperName)} ${unit.node(wrapper, parts.wrapperName)}`, parts.name)}`,
  );
}

/** `checkNull` throws if the pointer may not be null. */
export function compilePointerLoader<F>(
  dialect: Dialect,
  parts: PointerParts,
  checkNull: unknown,
): F | undefined {
  const unit = new Unit(dialect);
  const registry = parts.registry && unit.constant("registry", parts.registry);
  const findType = registry
    ? `${dialect.setName("polymorphic_id")} const nameId = ar.readInt(${unit.constant("uint32", parts.idKind)});
      const type = (nameId > 0 && nameId < 2 ** 30 && ${registry}.typeNamed(ar.identities?.polymorphic[nameId])) || ${registry}.classWithId(ar, nameId);`
    : `const type = ${unit.constant("pointee", parts.pointee)}();`;
  const wrapper = `const id = ar.readPointerId(), seen = ar.identities;
    const isKnown = id > 0 && id < ${parts.firstSight} && seen?.sharedAs[id] === ${unit.constant("sharedKey", parts.sharedKey)}(type);
    if (!isKnown || typeof (value = seen.pointer[id]) !== "object") value = ${unit.constant("rest", parts.rest)}(ar, type, id);`;
  const body = `${findType} value = null;
    if (type) { ${dialect.setName(parts.wrapperName)} ${unit.node(wrapper)} }
    if (value === null) ${unit.constant("checkNull", checkNull)}(ar);`;
  return unit.build("loadPointer", "ar", `${unit.node(body)} return value;`);
}
