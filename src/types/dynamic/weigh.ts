import { isObject } from "../../core/errors.js";
import type { OutputArchive } from "../../core/output-archive.js";
import { defineType } from "../../core/type.js";
import { type ClassList, Listed } from "./classes.js";
import { classify } from "./classify.js";
import { ARRAY, ARRAY_BUFFER, ERROR, LIST, MAP, SET } from "./kinds.js";
import { ValueOutline } from "./outline.js";

// What lies deeper is weighed afterwards, under the path "…".
const MAX_LEVELS = 64;

/** Shows each value to the archive of `weightInBytes`, which passes over the objects it has seen. */
export function weigh(ar: OutputArchive, root: unknown, classes: ClassList): void {
  // Refuses what a save would.
  new ValueOutline(root, classes);
  const putOff: object[] = [];
  let level = 0;

  function show(value: unknown, step: string | number): void {
    if (level >= MAX_LEVELS && isObject(value)) putOff.push(value);
    else ar.write(null, value, type, step);
  }

  function showChildren(_: OutputArchive, value: unknown): void {
    if (!isObject(value)) return;
    const kind = classify(value, classes);
    if (kind instanceof Listed) return ar.write(null, value, kind.pointer);
    // The archive weighs a buffer through a view of it.
    if (kind === ARRAY_BUFFER) return show(new Uint8Array(value as ArrayBuffer), "bytes");
    if ("make" in kind) return;
    level++;
    if (kind === MAP) {
      (value as Map<unknown, unknown>).forEach((item, key) => {
        show(key, "key");
        show(item, "value");
      });
    } else if (kind === SET) for (const item of value as Set<unknown>) show(item, 0);
    else if (kind === LIST || kind === ARRAY)
      for (const item of Object.values(value)) show(item, 0);
    else {
      const keys = kind === ERROR ? Object.getOwnPropertyNames(value) : Object.keys(value);
      for (const key of keys) {
        const child = (value as Record<string, unknown>)[key];
        if (typeof child !== "function") show(child, key);
      }
    }
    level--;
  }

  function showPutOff(): void {
    for (const value of putOff) show(value, "…");
  }

  const type = defineType<unknown>({ name: "dynamic", save: showChildren, load: () => null });
  showChildren(ar, root);
  // Under a value of no weight, so that they do not pass for fields of the root.
  ar.write(null, null, { ...type, save: showPutOff });
}
