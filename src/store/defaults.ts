// Gives a field that stored text lacks its value from the constructor, or from `initial`.

import { ArchiveError, type PathStep } from "../core/errors.js";
import type { FieldTypes, Properties } from "../core/fields.js";
import type { FormatArchives } from "../core/format.js";
import type { InputArchive } from "../core/input-archive.js";
import type { Serializable, Type, TypeLike, UnknownType } from "../core/type.js";
import { hidesUndefined, showsNull } from "../types/optionals.js";
import { Guide, mayBeAbsent } from "./guide.js";
import { grownMember } from "./members.js";
import { fillingSchema, isSchema } from "./untyped.js";

type Input = FormatArchives<object, object>["Input"];

/** Looks through the types that add nothing to the text of a value that is there. */
function bare(type: UnknownType, ar: InputArchive): UnknownType {
  const { description: it } = type;
  switch (it.kind) {
    case "lazy":
      return bare(it.resolve(), ar);
    case "withDefault":
      return bare(it.inner, ar);
    case "maybe":
    case "optional":
      return hidesUndefined(ar, type) ? bare(it.inner, ar) : type;
    case "nullable":
      return showsNull(ar, type) ? bare(it.inner, ar) : type;
    default:
      return type;
  }
}

/** Schemas and `t.oneOf` would refuse the next value before any of its fields is asked for. */
function lenient(type: UnknownType, guide: Guide, ar: InputArchive): UnknownType {
  const stored = ar.peekStored();
  if (stored?.kind !== "object" && stored?.kind !== "array") return type;
  const inner = bare(type, ar);
  if (isSchema(inner)) return fillingSchema(inner, () => guide.mayFill && guide.initial);
  const { description: it } = inner;
  const member =
    it.kind === "oneOf" && ar.showsKinds && grownMember(it.members, stored, ar.isPlainJson);
  return member ? { ...inner, load: () => ar.read(null, member) } : type;
}

/** A subclass of `Base` for documents whose first-run value is `initial`. */
export function withDefaults(Base: Input, initial: unknown): Input {
  abstract class Filling extends (Base as unknown as typeof InputArchive)<unknown> {
    #guide = new Guide(undefined, initial, true, false);

    override fields<V, K extends PropertyKey>(object: Properties<V>, spec: FieldTypes<V, K>): void {
      this.#guide.holding(object, () => super.fields(object, spec));
    }

    override value<T>(name: string | null, value: NoInfer<T>, type: TypeLike<T>): T {
      return this.#guide.holding({ [name ?? ""]: value }, () => super.value(name, value, type));
    }

    override loadInto<T extends Serializable>(name: string | null, object: T): T {
      return name !== null && this.#guide.mayFill && !this.has(name)
        ? object
        : super.loadInto(name, object);
    }

    override read<T>(name: string | null, type: Type<T>, step?: PathStep, target?: T): T {
      const outer = this.#guide;
      const unknown = type as UnknownType;
      const isField = name !== null && name === step && outer.readsFields;
      if (isField && outer.mayFill && !mayBeAbsent(unknown, this.isPlainJson)) {
        const fallback = this.has(name) ? undefined : outer.defaultFor(name, unknown, this);
        if (fallback !== undefined) return fallback as T;
      }
      try {
        if (name !== null) this.setNextName(name);
        this.#guide = outer.enter(step, unknown, this);
        const loader = lenient(unknown, this.#guide, this as InputArchive) as Type<T>;
        const value = super.read(name, loader, step, target);
        outer.noteRead(name, value);
        return value;
      } catch (error) {
        const lacksDefault =
          isField && error instanceof ArchiveError && error.code === "missing_field";
        throw lacksDefault ? error.hint("declare a new field with t.withDefault") : error;
      } finally {
        this.#guide = outer;
      }
    }
  }
  return Filling as unknown as Input;
}
