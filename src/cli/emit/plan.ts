// What the module declares, in which order and form, and under which names.

import { type Model, type Shape, type Struct, fieldsIn, lineage, partsOf } from "../infer/model.js";
import { Scope, isReserved, pascalCase } from "./names.js";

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

/** Whether an object of types can say all that there is to say about the members. */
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

export class Plan {
  readonly declarations: Declaration[] = [];
  readonly registries = new Map<Struct, Registry>();
  readonly classes = new Set<Struct>();
  /** For each struct that leads back to itself, all that are on such a way. */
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
    // The names that the samples give come before those that are made up.
    const given = (struct: Struct): string | undefined =>
      struct.group?.className ??
      struct.group?.items.find(
        ({ cppType }) => cppType && !/^(class$|struct$|(std|cereal)::)/.test(cppType),
      )?.cppType;
    for (const struct of [...model.structs.filter(given), ...model.structs]) {
      if (names.has(struct)) continue;
      const name = pascalCase(given(struct) ?? struct.hint.replace(/^Root (?=.)/, ""));
      const owner = owners.get(struct);
      const prefix = owner && owner !== model.root ? names.get(owner) : undefined;
      const others =
        prefix && !name.startsWith(prefix) && !/ (part|item)$/.test(struct.hint)
          ? [pascalCase(prefix + name)]
          : [];
      if (isReserved(name) && !given(struct))
        others.push(pascalCase(`${model.options.name ?? ""} ${name}`), `${name}Data`);
      const isRoot = struct === model.root && !given(struct);
      names.set(struct, isRoot ? "Root" : scope.claim(name, ...others));
    }
    for (const registry of this.registries.values())
      names.set(registry, scope.claim(`Any${this.nameOf(registry.base)}`));
  }
}
