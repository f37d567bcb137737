// Which class extends which. A file shows a base as a node inside its subclass, or not at all.

import { groupBy } from "../../core/group-by.js";
import { type Model, type Struct, type Subclasses, lineage } from "./model.js";

function rootOf(struct: Struct): Struct {
  return lineage(struct).at(-1)!;
}

function isHeldByPointer({ group }: Struct): boolean {
  return group!.isExact || group!.className !== undefined;
}

function findBase(struct: Struct, isPolymorphic: boolean): void {
  const [field, ...rest] = struct.members;
  if (struct.parent || field?.kind !== "field" || field.presence) return;
  const { shape, isUnnamed, name } = field;
  if (shape.kind !== "struct" || lineage(shape).includes(struct)) return;
  // If all values are unnamed, nothing suggests that the first is a base and not a member.
  const hasNames = rest.some((member) => member.kind === "field" && !member.isUnnamed);
  const isBase = isUnnamed
    ? isPolymorphic || hasNames
    : isPolymorphic &&
      (/base|^super$/i.test(name) || (/^[A-Z]/.test(name) && isHeldByPointer(shape)));
  if (!isBase) return;
  struct.parent = shape;
  struct.baseField = field;
  if (shape.hint.endsWith(" part") || /^(base|super)$/i.test(shape.hint))
    shape.hint = `${struct.group?.className ?? struct.hint.replace(/ base$/, "")} base`;
  findBase(shape, isPolymorphic);
}

function classesOf({ named, exact }: Subclasses): Struct[] {
  return exact ? [exact, ...named] : [...named];
}

/** Gives the classes of one pointer a common base, which is made up if the file shows none. */
function unite(pointer: Subclasses, model: Model): void {
  const { exact, hint } = pointer;
  const roots = [...new Set(classesOf(pointer).map(rootOf))];
  if (exact) {
    for (const root of roots) if (root !== rootOf(exact)) root.parent = exact;
    return;
  }
  // A class that is stored under a name cannot be the base, whose own objects are stored with none.
  if (roots.length === 1 && roots[0].group?.className === undefined) return;
  let base = roots.find(({ group }) => !group);
  if (!base) {
    base = {
      kind: "struct",
      group: undefined,
      hint: hint === "Root" ? "Base" : hint,
      members: [],
      versions: new Map(),
    };
    model.structs.push(base);
  }
  for (const root of roots) if (root !== base) root.parent = base;
  pointer.base = base;
}

/** Sets the `parent` of structs, and the `base` of polymorphic pointers. */
export function buildHierarchy(model: Model): void {
  const { structs, pointers, root, options } = model;
  if (options.plain) return;
  for (const struct of pointers.flatMap(classesOf)) findBase(struct, true);
  for (const struct of structs) if (struct !== root || !options.inline) findBase(struct, false);

  const { exact = [], other = [] } = Object.fromEntries(
    groupBy(pointers, (pointer) => (pointer.exact ? "exact" : "other")),
  );
  for (const pointer of [...exact, ...other]) unite(pointer, model);
  for (const pointer of pointers.toReversed()) {
    const base = (pointer.base = pointer.exact ?? rootOf(pointer.base ?? pointer.named[0]));
    if (base.hint.endsWith(" base") && !/^Root\b| part$/.test(pointer.hint))
      base.hint = pointer.hint;
  }
}
