// What the module declares, in which order and form, and under which names.

import { groupBy } from "../../core/group-by.js";
import { type Model, type Shape, type Struct, fieldsIn, lineage, partsOf } from "../infer/model.js";
import { isReserved } from "./globals.js";
import { Scope, namesFor } from "./names.js";

/** A `t.polymorphic`. */
export interface Registry {
  readonly kind: "registry";
  readonly base: Struct;
  readonly subclasses: Struct[];
  readonly isAbstract: boolean;
}

export type Declaration = Struct | Registry;

/** The strongly connected components, each after those that it leads to (Tarjan's algorithm). */
function components<T>(starts: T[], next: (node: T) => T[]): T[][] {
  const found: T[][] = [];
  const stack: T[] = [];
  const order = new Map<T, number>();
  function visit(node: T): number {
    if (order.has(node)) return order.get(node)!;
    const [own, height] = [order.size, stack.length];
    order.set(node, own);
    stack.push(node);
    let lowest = own;
    for (const other of next(node)) lowest = Math.min(lowest, visit(other));
    if (lowest < own) return lowest;
    found.push(stack.splice(height));
    for (const done of found.at(-1)!) order.set(done, Infinity);
    return Infinity;
  }
  for (const start of starts) visit(start);
  return found;
}

/** Whether `t.struct` will do: one version, and only named fields with no loop or condition. */
function fitsStruct({ members, versions }: Struct): boolean {
  const names = members.flatMap((member) =>
    member.kind === "field" &&
    !member.isUnnamed &&
    (member.presence?.kind ?? "sometimes") === "sometimes"
      ? member.name
      : [],
  );
  // JavaScript moves keys that are integers to the front.
  const keepsOrder = !names.some((name) => /^\d+$/.test(name));
  return (
    new Set(names).size === members.length && keepsOrder && new Set(versions.values()).size < 2
  );
}

/** The class's name in C++, if a polymorphic pointer or a `type` attribute of XML gives it. */
function cppNameOf({ group }: Struct): string | undefined {
  const isOwnClass = (name = ""): boolean => !/^($|class$|struct$|(std|cereal)::)/.test(name);
  return group?.className ?? group?.items.find(({ cppType }) => isOwnClass(cppType))?.cppType;
}

function sourceOfName(struct: Struct): string {
  return cppNameOf(struct) ?? struct.hint.replace(/^Root (?=.)/, "");
}

export class Plan {
  readonly declarations: Declaration[] = [];
  readonly registries = new Map<Struct, Registry>();
  readonly classes = new Set<Struct>();
  /** For each declaration that is part of a cycle, all the declarations of that cycle. */
  readonly cycles = new Map<Declaration, Declaration[]>();
  readonly isPlain: boolean;
  private readonly names = new Map<Declaration, string>();

  constructor(readonly model: Model) {
    const { pointers, structs, root, options } = model;
    this.isPlain = options.plain === true;
    for (const base of new Set(pointers.map((pointer) => pointer.base!))) {
      const subclasses = structs.filter(
        (struct) => struct.group?.className !== undefined && lineage(struct).includes(base, 1),
      );
      const isAbstract = !pointers.some(({ exact }) => exact === base);
      this.registries.set(base, { kind: "registry", base, subclasses, isAbstract });
      this.classes.add(base);
    }

    const depth = (each: Declaration): number =>
      each.kind === "struct" ? lineage(each).length : structs.length + 1;
    for (const component of components(this.mentionedBy(root), (each) => this.neededBy(each))) {
      const [first] = component;
      if (component.length > 1 || this.neededBy(first).includes(first))
        for (const each of component) this.cycles.set(each, component);
      this.declarations.push(...component.reverse().sort((a, b) => depth(a) - depth(b)));
    }

    for (const struct of this.isPlain ? [] : structs) {
      // Hooks run late, so classes can mention each other in any order.
      if (struct.parent || this.cycles.has(struct) || !fitsStruct(struct))
        for (const each of lineage(struct)) this.classes.add(each);
    }
    this.chooseNames();
  }

  nameOf(declaration: Declaration): string {
    return this.names.get(declaration)!;
  }

  private mentionedBy(shape: Shape): Declaration[] {
    return partsOf(shape).flatMap((part): Declaration | [] => {
      if (part.kind === "subclasses") return this.registries.get(part.base!)!;
      return part.kind === "struct" ? part : [];
    });
  }

  private neededBy(declaration: Declaration): Declaration[] {
    if (declaration.kind === "registry") return [declaration.base, ...declaration.subclasses];
    const mentioned = fieldsIn(declaration).flatMap(({ shape }) => this.mentionedBy(shape));
    return declaration.parent ? [declaration.parent, ...mentioned] : mentioned;
  }

  private chooseNames(): void {
    const { names, model } = this;
    const scope = new Scope();
    const owners = new Map<Declaration, Struct>();
    for (const struct of model.structs.toReversed())
      for (const needed of this.neededBy(struct)) owners.set(needed, struct);
    const sources = new Set(model.structs.map(sourceOfName));
    const claimants = groupBy(
      [...sources].flatMap((source) => [...new Set(namesFor(source))]),
      (name) => name,
    );

    // The names that the samples give come before those that are made up.
    for (const struct of [...model.structs.filter(cppNameOf), ...model.structs]) {
      if (names.has(struct)) continue;
      if (struct === model.root && !cppNameOf(struct)) {
        names.set(struct, "Root");
        continue;
      }
      // Of `a::Link` and `b::Link`, neither is called `Link`.
      const all = namesFor(sourceOfName(struct));
      const fullName = all.at(-1)!;
      const choices = [...all.filter((name) => claimants.get(name)!.length === 1), fullName];

      const owner = owners.get(struct);
      const prefix = owner && owner !== model.root ? names.get(owner) : undefined;
      if (prefix && !fullName.startsWith(prefix) && !/ (part|item)$/.test(struct.hint))
        choices.push(namesFor(prefix + fullName)[0]);
      if (isReserved(fullName) && !cppNameOf(struct))
        choices.push(namesFor(`${model.options.name ?? ""} ${fullName}`)[0]);
      const allowed = choices.filter((name) => !isReserved(name));
      if (allowed.length === 0 || isReserved(fullName)) allowed.push(`${fullName}Data`);
      names.set(struct, scope.claim(...allowed));
    }
    for (const registry of this.registries.values())
      names.set(registry, scope.claim(`Any${this.nameOf(registry.base)}`));
  }
}
