// The part of the text form that needs no archive: no references, instances, bytes or escaped keys.

import { isObject, misuse } from "../../core/errors.js";
import { type ClassList, Listed } from "./classes.js";
import { classify } from "./classify.js";
import { ARRAY_BUFFER, LIST, OBJECT, make } from "./kinds.js";
import { TAGS, TILDE, isArchiveKey, tagPrimitive, untagPrimitive } from "./text-tags.js";

/** Well within the depth at which an archive would store or refuse a value otherwise. */
export const MAX_TREE_LEVELS = 64;

/** JSON's own values are stored as they are, and others as `{ tag: payload }`. It throws for the rest. */
export interface TreeForm {
  isPlainKey(key: string): boolean;
  /** `undefined` for an object or array that is stored as it is. */
  toTagged(value: unknown): [tag: string, payload: unknown] | undefined;
  fromTagged(tag: string, payload: unknown): unknown;
}

export function treeForm(classes: ClassList): TreeForm {
  return {
    isPlainKey: (key) => key.charCodeAt(0) !== TILDE && !isArchiveKey(key),
    toTagged(value) {
      if (!isObject(value)) return tagPrimitive(value);
      const kind = classify(value, classes);
      if (kind === (Array.isArray(value) ? LIST : OBJECT)) return undefined;
      if (kind instanceof Listed || kind === ARRAY_BUFFER || kind === OBJECT)
        throw misuse("this needs an archive");
      return [`~${kind.name}`, kind.pack(value as never, classes)];
    },
    fromTagged(tag, payload) {
      const kind = TAGS.get(tag);
      if (!kind) return untagPrimitive(tag, payload);
      if (kind === ARRAY_BUFFER) throw misuse("this needs an archive");
      if ("make" in kind) return make(kind, payload);
      const target = kind.create();
      kind.fill(target as never, payload, { ar: undefined, classes, used: undefined });
      return target;
    },
  };
}
