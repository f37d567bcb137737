// From samples to a model of their types.

import { groupBy } from "../../core/group-by.js";
import { POINTER_KEYS } from "../../archives/text/read/links.js";
import { VERSION_TAG } from "../../core/versions.js";
import { type Item, type Sample, hasKeys, isNode, walk } from "../sample/item.js";
import { isInteger } from "../sample/numbers.js";
import { Groups } from "./groups.js";
import { buildHierarchy } from "./hierarchy.js";
import { StructMatcher } from "./merge.js";
import type { Model, Settings } from "./model.js";
import { Pass } from "./shapes.js";

const CEREAL_KEYS = [VERSION_TAG, "value0", "nullopt", "tuple_element0", POINTER_KEYS.classId];

/** Whether an application's JSON would hardly have this: a key of cereal's, a repeated key, a huge number. */
function isCereals(item: Item): boolean {
  const { kind, name, text, children } = item;
  if (item.pointer || CEREAL_KEYS.includes(name)) return true;
  if (kind === "object") return new Set(children.map(({ name }) => name)).size < children.length;
  if (kind !== "number") return false;
  return isInteger(text) ? !Number.isSafeInteger(Number(text)) : !Number.isFinite(Number(text));
}

/** Habits of cereal that applications rarely share: `1.0`, `{ key, value }`, an indent of four. */
function hasCerealsStyle({ root, bytes }: Sample): boolean {
  for (const item of walk(root))
    if ((item.kind === "number" && item.text.endsWith(".0")) || hasKeys(item, "key", "value"))
      return true;
  return /^\{\r?\n {4}"/.test(String.fromCharCode(...bytes.subarray(0, 8)));
}

/** Whether the samples are an application's own JSON. */
export function arePlain(samples: readonly Sample[]): boolean {
  if (samples.some(({ format }) => format !== "json")) return false;
  if (samples.some(({ root }) => root.kind !== "object")) return true;
  const items = samples.flatMap(({ root }) => [...walk(root)]);
  if (items.some(isCereals)) return false;
  return items.some(({ kind }) => kind === "null") || !samples.some(hasCerealsStyle);
}

/** The items that `Root` describes, and the options that place them in their files. */
function placeRoot(samples: readonly Sample[], isPlain: boolean): [Item[], Model["options"]] {
  const roots = samples.map(({ root }) => root);
  if (isPlain) return [roots, { plain: true }];
  const name = roots[0].children[0]?.name;
  const values = roots.map(({ children }) => children[0]);
  if (roots.every((root) => hasKeys(root, name))) {
    if (name === "value0") return [values, {}];
    if (values.every(isNode)) return [values, { name }];
  }
  return [roots, { inline: true }];
}

export function infer(samples: readonly Sample[], settings: Settings): Model {
  const [roots, options] = placeRoot(samples, settings.isPlain);
  const groups = new Groups();
  const items = samples.flatMap(({ root }) => [...walk(root)]);
  const pointers = items.flatMap(({ pointer }) => (pointer?.target ? pointer : []));
  for (const [name, ofClass] of groupBy(pointers, ({ className }) => className))
    if (name !== undefined) groups.join(ofClass.map(({ target }) => target!)).className = name;

  const rootName = samples.find(({ format }) => format === "xml")?.root.name ?? "cereal";
  if (rootName !== "cereal") options.rootName = rootName;
  const isDeep = ({ name, children }: Item): boolean =>
    name === POINTER_KEYS.wrapper && children.some((child) => child.name === POINTER_KEYS.putOff);
  if (items.some(isDeep)) options.deepGraphs = true;

  // When two groups are joined, their shapes came from too few instances, so the pass is run again.
  // This ends, because groups are never split.
  for (;;) {
    const { growth } = groups;
    const pass = new Pass(groups, settings);
    const isStruct =
      options.inline === true && roots.every(({ kind, pointer }) => kind === "object" && !pointer);
    const root = pass.run(roots, String(options.name ?? "Root"), isStruct);
    const structs = [...pass.structs.values()];
    if (groups.growth === growth) new StructMatcher(groups, pass.pointers).merge(structs, settings);
    if (groups.growth !== growth) continue;
    const model = { root, structs, pointers: pass.pointers, options };
    buildHierarchy(model);
    return model;
  }
}
