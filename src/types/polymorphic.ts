import { findHooks, typeOf } from "../core/class-type.js";
import { classOf } from "../core/description.js";
import { ArchiveError, describe, isObject, mismatch } from "../core/errors.js";
import { FIRST_SIGHT } from "../core/identity.js";
import type { InputArchive } from "../core/input-archive.js";
import { UINT32 } from "../core/number-kind.js";
import type { OutputArchive } from "../core/output-archive.js";
import type { AnyClass, SerializableClass, Type, UnknownType } from "../core/type.js";

/** The `polymorphic_id` of an instance of exactly the declared class. */
const EXACTLY_THE_BASE = 0x40000000;

/** A subclass with hooks, or a `t.external` of one. */
export type Subclass<T> =
  SerializableClass<T> | { readonly pointer: unknown; readonly load: (ar: InputArchive) => T };

/** A base class and the subclasses that a pointer to it may hold. */
export interface Polymorphic<T> {
  /** The base class. */
  readonly base: AnyClass<T>;
  /** Adds a subclass. `replace` lets a reloaded class take over the name of its earlier self. */
  register(name: string, subclass: Subclass<T>, options?: { replace?: boolean }): this;
}

export interface PolymorphicOptions {
  /** TypeScript's `abstract` leaves no trace at run time; this keeps input from making a base. */
  abstract?: boolean;
}

interface RegisteredClass {
  readonly name: string;
  readonly type: UnknownType;
}

/** @internal */
export class SubclassRegistry implements Polymorphic<unknown> {
  private readonly types = new Map<string, UnknownType>();
  private readonly byPrototype = new Map<unknown, RegisteredClass>();
  private baseType: UnknownType | undefined;

  constructor(
    readonly base: AnyClass,
    private readonly isAbstract: boolean,
  ) {
    if (typeof base !== "function") throw mismatch("a base class", base, "misuse");
  }

  register(name: string, subclass: Subclass<unknown>, { replace = false } = {}): this {
    if (typeof name !== "string") throw mismatch("a name to register", name, "misuse");
    const type = typeOf(subclass as UnknownType);
    const Class = classOf(type);
    if (!Class || !(Class === this.base ? !this.isAbstract : this.extendsBase(Class.prototype))) {
      throw failure(`${Class?.name ?? type.name} does not extend ${this.base.name}`);
    }
    const earlierName = this.byPrototype.get(Class.prototype)?.name ?? name;
    if (earlierName !== name) {
      throw failure(
        `${Class.name} is registered as ${describe(earlierName)} already; a class has one name`,
      );
    }
    const Earlier = classOf(this.types.get(name) ?? type)!;
    if (Earlier !== Class && !replace) {
      throw failure(
        `${describe(name)} names ${Earlier.name} already; choose another name or, after a hot reload, pass { replace: true }`,
      );
    }
    this.byPrototype.delete(Earlier.prototype);
    this.byPrototype.set(Class.prototype, { name, type });
    this.types.set(name, type);
    return this;
  }

  /** Writes which class the value has, and returns that class's type; none for `null`. */
  saveClass(ar: OutputArchive, value: unknown): UnknownType | undefined {
    if (value === null) return void saveId(ar, 0);
    const entry = isObject(value) && this.subclassOf(value);
    if (!entry) {
      if (!isObject(value) || Object.getPrototypeOf(value) !== this.base.prototype)
        throw this.unregistered(value);
      saveId(ar, EXACTLY_THE_BASE);
      return this.typeOfBase();
    }
    const id = ar.registerPolymorphicType(entry.name);
    saveId(ar, id);
    if (id >= FIRST_SIGHT) {
      ar.setNextName("polymorphic_name");
      ar.writeString(entry.name);
    }
    return entry.type;
  }

  /** Reads which class follows, and returns its type; none for `null`. */
  loadClass(ar: InputArchive): UnknownType | undefined {
    ar.setNextName("polymorphic_id");
    return this.classWithId(ar, ar.readInt(UINT32));
  }

  typeNamed(name: unknown): UnknownType | undefined {
    return this.types.get(name as string);
  }

  classWithId(ar: InputArchive, id: number): UnknownType | undefined {
    if (id === 0) return undefined;
    if (id === EXACTLY_THE_BASE) return this.typeOfBase();
    if (id >= FIRST_SIGHT) {
      ar.setNextName("polymorphic_name");
      ar.registerPolymorphicName(id, ar.readString());
    }
    const name = ar.getPolymorphicName(id >= FIRST_SIGHT ? id - FIRST_SIGHT : id);
    const type = this.types.get(name);
    if (type) return type;
    const known = [...this.types.keys()].map(describe).join(", ") || "none";
    throw failure(
      `${describe(name)} is not registered with t.polymorphic(${this.base.name}), which knows ${known}; add it, or call .register(${describe(name)}, Class)`,
    );
  }

  subclassOf(value: object): RegisteredClass | undefined {
    const prototype = Object.getPrototypeOf(value);
    return prototype === this.base.prototype ? undefined : this.byPrototype.get(prototype);
  }

  private typeOfBase(): UnknownType {
    const { base } = this;
    this.baseType ??= this.byPrototype.get(base.prototype)?.type;
    this.baseType ??= findHooks(base) && typeOf(base as Type<unknown> & AnyClass);
    if (this.baseType && !this.isAbstract) return this.baseType;
    throw failure(
      `${base.name} is abstract or has no hooks, so a pointer holds only its subclasses`,
    );
  }

  private extendsBase(object: unknown): boolean {
    return Object.prototype.isPrototypeOf.call(this.base.prototype, object as object);
  }

  private unregistered(value: unknown): ArchiveError {
    const base = this.base.name;
    if (!this.extendsBase(value)) return mismatch(`an instance of ${base}, or null`, value);
    const { name } = (value as object).constructor;
    return failure(
      `${name} is not registered with t.polymorphic(${base}); add it, or call .register("${name}", ${name})`,
    );
  }
}

function saveId(ar: OutputArchive, id: number): void {
  ar.setNextName("polymorphic_id");
  ar.writeInt(id, UINT32);
}

function failure(reason: string): ArchiveError {
  return new ArchiveError("polymorphic", reason);
}

/** The subclasses of `Base` by their stored names, for `t.shared`, `t.ref`, `t.unique` and `t.weak`. */
export function polymorphic<T extends object>(
  Base: AnyClass<T>,
  subclasses: Readonly<Record<string, Subclass<NoInfer<T>>>> = {},
  options: PolymorphicOptions = {},
): Polymorphic<T> {
  const registry = new SubclassRegistry(Base, options.abstract ?? false);
  for (const [name, subclass] of Object.entries(subclasses)) registry.register(name, subclass);
  return registry as Polymorphic<unknown> as Polymorphic<T>;
}
