import { isObject } from "../../core/errors.js";
import { type AnyClass, type Type, defineType } from "../../core/type.js";
import type { Subclass } from "../polymorphic.js";
import { loadBinary } from "./binary-load.js";
import { saveBinary } from "./binary-save.js";
import { ClassList } from "./classes.js";
import { loadJson } from "./json-load.js";
import { saveJson } from "./json-save.js";
import { loadText } from "./text-load.js";
import { saveText } from "./text-save.js";
import { treeForm } from "./tree-form.js";
import { weigh } from "./weigh.js";

function makeDynamic(listed: object): Type<unknown> {
  const classes = new ClassList(listed);
  const form = treeForm(classes);
  return defineType<unknown>({
    name: "dynamic",
    // The size tag, two counts and a tag.
    minBytes: 11,
    description: {
      kind: "dynamic",
      json: {
        save: (printer, value, key) => saveJson(printer, value, key, form),
        load: (scanner, key) => loadJson(scanner, key, form),
      },
      lists: (value) => isObject(value) && classes.withHooks.has(Object.getPrototypeOf(value)),
    },
    save(ar, value) {
      if (ar.isText) saveText(ar, value, classes);
      else if (ar.isWeighing) weigh(ar, value, classes);
      else saveBinary(ar, value, classes);
    },
    load: (ar) => (ar.isText ? loadText(ar, classes) : loadBinary(ar, classes)),
  });
}

let withoutClasses: Type<unknown> | undefined;

/**
 * Any data, with no declaration: primitives, plain objects, arrays and the built-in classes, with
 * shared objects and cycles, at any depth. `classes` adds classes with hooks, and subclasses of
 * Error, under their stored names. `T` is not checked on loading; `t.schema` does that.
 */
export function dynamic<T = unknown>(
  classes?: Readonly<Record<string, Subclass<unknown> | AnyClass<Error>>>,
): Type<NoInfer<T>> {
  const type = classes === undefined ? (withoutClasses ??= makeDynamic({})) : makeDynamic(classes);
  return type as Type<T>;
}
