// A value as a tree, with its repeated objects and deep parts found. Text needs to know both before
// it writes anything. The walk is breadth first, so a shared object stands where it is least deep.

import { type ArchiveError, isObject, misuse, toArchiveError } from "../../core/errors.js";
import { type ClassList, Listed } from "./classes.js";
import { classify, notData } from "./classify.js";
import {
  ARRAY,
  ARRAY_BUFFER,
  ERROR,
  type ObjectKind,
  LIST,
  OBJECT,
  holesIn,
  isIndex,
} from "./kinds.js";
import { checkEntries, digitsOf } from "./limits.js";

// Parts stay shallow, or indentation would be most of a long chain.
const PART_LEVELS = 8;
// Each step that is added to a path copies it.
const LONGEST_PATH = 2000;
const NOTHING: unknown[] = [];

/** An object. Its `children` are primitives and branches: its values, its items or its payload. */
export class ObjectNode {
  kind: ObjectKind | Listed = OBJECT;
  keys: string[] | undefined = undefined;
  children = NOTHING;
  /** Above 0 if anything refers to it. */
  id = 0;
  /** It is too deep for its place, which has a reference instead. */
  isPart = false;

  constructor(
    readonly value: object,
    readonly parent: ObjectNode | undefined,
    readonly index: number,
    /** How many levels may still nest here, with its own. */
    public room: number,
  ) {}
}

export function changedMeanwhile(): ArchiveError {
  return misuse("this value changed while it was being saved");
}

function stepTo(branch: ObjectNode, index: number): string | number | undefined {
  if (branch.kind === LIST) return index;
  const key = branch.keys?.[index];
  const owner = branch.parent?.kind;
  if (owner === ERROR && key === "fields") return undefined;
  return owner === ARRAY && key !== undefined && isIndex(key) ? +key : key;
}

/** Gives an error the path of a branch's child, or with -1 that of the branch. */
export function blameAt(thrown: unknown, branch: ObjectNode | undefined, index = -1): ArchiveError {
  const error = toArchiveError(thrown);
  const steps = [];
  for (let at = branch; at; index = at.index, at = at.parent)
    if (index >= 0) steps.push(stepTo(at, index));
  if (steps.length > LONGEST_PATH) steps.splice(LONGEST_PATH / 2, steps.length - LONGEST_PATH, "…");
  for (const step of steps) error.within(step);
  return error;
}

export class ValueOutline {
  /** A primitive or a branch. */
  readonly root: unknown;
  readonly branches = new Map<object, ObjectNode>();
  readonly parts: ObjectNode[] = [];
  hasInstances = false;
  /** The arrays that have holes, and how many. */
  readonly holes: [ObjectNode, number][] = [];
  private lastId = 0;

  /** Throws, with its path, for whatever cannot be saved. */
  constructor(
    value: unknown,
    private readonly classes: ClassList,
    private readonly levels = Infinity,
  ) {
    this.root = this.visit(value, undefined, -1, levels);
    // Iterating a Map reaches the entries that are added meanwhile.
    for (const branch of this.branches.values()) {
      let index = -1;
      try {
        const room = this.open(branch);
        const { children } = branch;
        if (branch.kind === ARRAY_BUFFER) continue;
        for (index = 0; index < children.length; index++) {
          const child = children[index];
          if (typeof child !== "string" && typeof child !== "number")
            children[index] = this.visit(child, branch, index, room);
        }
      } catch (thrown) {
        throw blameAt(thrown, branch, index);
      }
    }
  }

  protected visit(
    value: unknown,
    parent: ObjectNode | undefined,
    index: number,
    room: number,
  ): unknown {
    if (!isObject(value)) {
      if (typeof value === "function" || typeof value === "symbol") throw notData(value);
      if (typeof value === "bigint") digitsOf(value);
      return value;
    }
    const { branches } = this;
    let branch = branches.get(value);
    if (!branch) {
      checkEntries(branches.size + 1, "objects");
      branches.set(value, (branch = new ObjectNode(value, parent, index, room)));
    } else if (!this.classes.withHooks.has(Object.getPrototypeOf(value)))
      branch.id ||= ++this.lastId;
    return branch;
  }

  protected classify(value: object): ObjectKind | Listed {
    return classify(value, this.classes);
  }

  /** Finds the children, and returns their room. */
  private open(branch: ObjectNode): number {
    const { value } = branch;
    const kind = (branch.kind = this.classify(value));
    if (kind instanceof Listed) {
      this.hasInstances = true;
      return 0;
    }
    if (kind === OBJECT) {
      branch.keys = Object.keys(value);
      branch.children = Object.values(value);
      if (branch.keys.length !== branch.children.length) throw changedMeanwhile();
    } else if (kind === LIST) branch.children = (value as unknown[]).slice();
    else branch.children = [kind.pack(value as never, this.classes)];
    if (kind === ARRAY) this.holes.push([branch, holesIn(value, (value as unknown[]).length)]);
    if ("make" in kind) return Infinity;
    if (branch.room <= 0) {
      branch.isPart = true;
      branch.id ||= ++this.lastId;
      branch.room = Math.max(1, Math.min(PART_LEVELS, this.levels - 2));
      this.parts.push(branch);
    }
    return branch.room - 1;
  }
}
