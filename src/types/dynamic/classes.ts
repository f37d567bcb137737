import { findHooks, typeOf } from "../../core/class-type.js";
import { classOf } from "../../core/description.js";
import { ArchiveError, describe, isPlainObject, mismatch, misuse } from "../../core/errors.js";
import type { AnyClass, UnknownType } from "../../core/type.js";
import { shared } from "../pointers.js";

export const ERROR_NAMES: readonly string[] = [
  "Error",
  "AggregateError",
  "EvalError",
  "RangeError",
  "ReferenceError",
  "SyntaxError",
  "TypeError",
  "URIError",
];

/** What reaching an instance in binary counts towards `maxDepth`, for the call stack that it takes. */
export const INSTANCE_DEPTH = 2;

/** A listed class with hooks. */
export class Listed {
  /** Instances are stored as pointers, and so have one identity in all of the archive. */
  readonly pointer: UnknownType;

  constructor(
    readonly name: string,
    readonly type: UnknownType,
  ) {
    this.pointer = shared(type);
  }
}

/** The classes that a dynamic value may hold besides the built-in ones. */
export class ClassList {
  /** By prototype. */
  readonly withHooks = new Map<unknown, Listed>();
  /** The names of subclasses of Error that have no hooks, by prototype. */
  readonly errors = new Map<unknown, string>();
  private readonly byName = new Map<string, Listed>();

  constructor(classes: unknown) {
    if (!isPlainObject(classes))
      throw mismatch("classes by name, as in t.dynamic({ Player })", classes, "misuse");
    for (const [name, given] of Object.entries(classes)) this.add(name, given as AnyClass);
  }

  named(name: string): Listed {
    const listed = this.byName.get(name);
    if (listed) return listed;
    throw this.unknown(name);
  }

  errorPrototype(name: string): object {
    if (ERROR_NAMES.includes(name)) return globalThis[name as "Error"].prototype;
    for (const [prototype, listed] of this.errors) if (listed === name) return prototype as object;
    throw this.unknown(name);
  }

  private add(name: string, given: AnyClass): void {
    const isError = typeof given === "function" && isErrorClass(given) && !findHooks(given);
    const type = isError ? undefined : typeOf(given as unknown as UnknownType);
    const Class = type ? classOf(type) : given;
    if (!Class) throw misuse(`t.dynamic lists classes, and ${describe(name)} is another type`);
    const earlier = this.withHooks.get(Class.prototype)?.name ?? this.errors.get(Class.prototype);
    if (earlier !== undefined)
      throw misuse(`${Class.name} is listed as ${describe(earlier)} already; a class has one name`);
    if (type) {
      const listed = new Listed(name, type);
      this.withHooks.set(Class.prototype, listed);
      this.byName.set(name, listed);
    } else if (!ERROR_NAMES.includes(name)) this.errors.set(Class.prototype, name);
    else if (Class !== globalThis[name as "Error"])
      throw misuse(`${describe(name)} names a built-in class; list yours under another name`);
  }

  private unknown(name: string): ArchiveError {
    const known = [...this.byName.keys(), ...this.errors.values()].map(describe).join(", ");
    const reason = `the class ${describe(name)} is not listed in t.dynamic, which knows ${known || "none"}`;
    return new ArchiveError("polymorphic", reason);
  }
}

/** True across realms too. */
export function isErrorClass({ prototype }: AnyClass): boolean {
  for (let level = prototype; level; level = Object.getPrototypeOf(level))
    if ((level as object).constructor?.name === "Error") return true;
  return false;
}
