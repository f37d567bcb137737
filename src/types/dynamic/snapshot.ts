// What a schema takes or gives, as it was at one moment, to be copied and compared.

import { describe, isObject, isPlainObject } from "../../core/errors.js";
import { type Fields, setField } from "../../core/fields.js";
import { ClassList, type Listed } from "./classes.js";
import {
  type Container,
  type ObjectKind,
  LIST,
  type LeafKind,
  type DynamicContext,
  make,
} from "./kinds.js";
import { ObjectNode, ValueOutline } from "./outline.js";

const NO_CLASSES = /* @__PURE__ */ new ClassList({});

/** An object that `t.dynamic` cannot store. Only its class is known. */
const FOREIGN: LeafKind = { name: "foreign", expected: "", pack: describe, make: () => undefined };

/** An outline that also takes what cannot be stored, since a schema may convert to anything. */
export class LenientOutline extends ValueOutline {
  constructor(value: unknown) {
    super(value, NO_CLASSES);
  }

  get hasForeign(): boolean {
    return [...this.branches.values()].some(({ kind }) => kind === FOREIGN);
  }

  /** The value as a load would make it. Only what cannot be stored is shared with the original. */
  copy(): unknown {
    const scope: DynamicContext = { ar: undefined, classes: NO_CLASSES, used: undefined };
    const copies = new Map<ObjectNode, object>();

    function copyOf(child: unknown): unknown {
      if (!(child instanceof ObjectNode)) return child;
      if (!copies.has(child)) copies.set(child, create(child));
      return copies.get(child);
    }

    function create({ kind, value, children: [payload] }: ObjectNode): object {
      if (kind === FOREIGN) return value;
      if ("create" in kind) return kind.create();
      if (payload instanceof ObjectNode) fill(payload);
      return make(kind as LeafKind, copyOf(payload));
    }

    function fill(branch: ObjectNode): void {
      const { kind, keys, children } = branch;
      if (!("create" in kind)) return;
      const copy = copyOf(branch);
      if (keys) keys.forEach((key, at) => setField(copy as Fields, key, copyOf(children[at])));
      else if (kind === LIST)
        children.forEach((item, at) => ((copy as unknown[])[at] = copyOf(item)));
      else (kind as Container).fill(copy as never, copyOf(children[0]), scope);
    }

    // A Map is filled from its list of entries, which comes after it and must be complete by then.
    for (const branch of [...this.branches.values()].reverse()) fill(branch);
    return copyOf(this.root);
  }

  protected override visit(
    value: unknown,
    parent: ObjectNode | undefined,
    index: number,
    room: number,
  ): unknown {
    return isObject(value) ? super.visit(value, parent, index, room) : value;
  }

  protected override classify(value: object): ObjectKind | Listed {
    try {
      return super.classify(value);
    } catch (thrown) {
      if (isPlainObject(value) || Array.isArray(value)) throw thrown;
      return FOREIGN;
    }
  }
}
