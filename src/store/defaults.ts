// Gives a field that stored text lacks its value from the constructor, or from `initial`.

import { ArchiveError, type PathStep } from "../core/errors.js";
import type { FieldTypes, Properties } from "../core/fields.js";
import type { FormatArchives } from "../core/format.js";
import type { InputArchive } from "../core/input-archive.js";
import type { Serializable, Type, TypeLike, UnknownType } from "../core/type.js";
import { Guide, mayBeAbsent } from "./guide.js";

type Input = FormatArchives<object, object>["Input"];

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
      if (isField && outer.mayFill && !mayBeAbsent(unknown, this.isPlain)) {
        const fallback = this.has(name) ? undefined : outer.defaultFor(name, unknown, this);
        if (fallback !== undefined) return fallback as T;
      }
      try {
        if (name !== null) this.setNextName(name);
        this.#guide = outer.enter(step, unknown, this);
        const value = super.read(name, type, step, target);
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
