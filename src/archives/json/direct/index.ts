// Tuned: one-call JSON for hot types of plain data and for `t.dynamic`, without an archive. It takes only
// what is as we write it, apart from white space. For anything else, and for every error, the archive
// starts from the beginning.

import type { TreeForm } from "../../../core/description.js";
import { isObject } from "../../../core/errors.js";
import type { RootOptions } from "../../../core/format.js";
import { keepSpecimen } from "../../../core/specimens.js";
import type { UnknownType } from "../../../core/type.js";
import { encoder, isWellFormed } from "../../../core/utf8.js";
import { DEFAULT_MAX_TEXT_SIZE, PADDING } from "../../text/read/encoding.js";
import { indentUnit } from "../../text/write/output.js";
import type { JSONInputOptions } from "../input.js";
import type { JSONOutputOptions } from "../output.js";
import { treeLoader } from "./load-tree.js";
import { type DirectLoad, compileLoad } from "./load.js";
import { isPlainData, isSimpleKey } from "./plain-data.js";
import { DirectReader } from "./reader.js";
import { treeSaver } from "./save-tree.js";
import { compileSave } from "./save.js";
import { type DirectSave, type Layout, writeToString } from "./writer.js";

// As for the archives' generated code; a document counts once more for every so many bytes.
const HOT_USES = 256;
const BYTES_PER_USE = 128;
const MAX_LAYOUTS = 8;
// The size of the buffer that is always kept.
const SMALL = 8192;

type Options = (RootOptions & JSONOutputOptions) | undefined;

/** The code for one type and one layout. */
class Spot<F> {
  private uses = 0;
  /** `null` once there proves to be none. */
  code: F | null | undefined = undefined;

  constructor(
    readonly key: string | null,
    readonly isPlain: boolean,
    readonly indent: number | string | undefined,
  ) {}

  /** Counts a document, and makes the code once that is worth it. */
  count(
    length: number,
    type: UnknownType,
    make: (type: UnknownType, spot: Spot<unknown>) => F | undefined,
  ): void {
    if (this.code === undefined && (this.uses += 1 + length / BYTES_PER_USE) >= HOT_USES)
      this.code = (isPlaced(type, this) && make(type, this)) || null;
  }
}

const savers = /* @__PURE__ */ new WeakMap<object, Spot<DirectSave>[]>();
const loaders = /* @__PURE__ */ new WeakMap<object, Spot<DirectLoad>[]>();

function hasOnlyEverydayOptions(options: Options): boolean {
  if (options === undefined) return true;
  return (
    isObject(options) &&
    Object.getPrototypeOf(options) === Object.prototype &&
    Object.getOwnPropertyNames(options).every(
      (key) => key === "indent" || key === "plain" || key === "inline" || key === "name",
    )
  );
}

function spotFor<F>(
  spotsByType: WeakMap<object, Spot<F>[]>,
  type: UnknownType,
  options: Options,
): Spot<F> | undefined {
  if (typeof type !== "object" || !type?.description || !hasOnlyEverydayOptions(options))
    return undefined;
  const isPlain = !!options?.plain;
  const key = isPlain || options?.inline ? null : (options?.name ?? "value0");
  const indent = options?.indent;
  let spots = spotsByType.get(type);
  if (!spots) spotsByType.set(type, (spots = []));
  for (const spot of spots)
    if (spot.key === key && spot.isPlain === isPlain && spot.indent === indent) return spot;
  if (spots.unshift(new Spot(key, isPlain, indent)) > MAX_LAYOUTS) spots.pop();
  return spots[0];
}

function isPlaced(
  { description: { kind } }: UnknownType,
  { key, isPlain }: Spot<unknown>,
): boolean {
  return key === null
    ? isPlain || kind === "struct" || kind === "vector"
    : typeof key === "string" && isSimpleKey(key);
}

function treeFormOf({ description }: UnknownType): TreeForm | undefined {
  return description.kind === "dynamic" ? description.tree : undefined;
}

function makeSaver(type: UnknownType, spot: Spot<unknown>): DirectSave | undefined {
  const { key, isPlain } = spot;
  const layout: Layout = { key, isPlain, indent: indentUnit(spot.indent ?? (isPlain ? 2 : 4)) };
  const form = treeFormOf(type);
  if (form) return treeSaver(form, layout);
  return isPlainData(type) ? compileSave(type, layout) : undefined;
}

function makeLoader(type: UnknownType, spot: Spot<unknown>): DirectLoad | undefined {
  const form = treeFormOf(type);
  if (form) return treeLoader(form, spot.key);
  return isPlainData(type) ? compileLoad(type, spot.key) : undefined;
}

/** `withArchive` saves the same value with the same options. */
export function encodeDirectly(
  value: unknown,
  type: UnknownType,
  options: Options,
  withArchive: () => string,
): string {
  const spot = spotFor(savers, type, options);
  const text = (spot?.code && writeToString(spot.code, value)) ?? withArchive();
  spot?.count(text.length, type, makeSaver);
  return text;
}

// No code of the user's runs during a load, so one reader serves them all. A large one is worth keeping
// too, since fresh memory costs more than filling it does; but the collector may take that.
let small: DirectReader | undefined;
let large: WeakRef<DirectReader> | undefined;

function readerWith(room: number): DirectReader {
  if (room <= SMALL) return (small ??= new DirectReader(new Uint8Array(SMALL)));
  const kept = large?.deref();
  if (kept && kept.bytes.length >= room) return kept;
  const reader = new DirectReader(new Uint8Array(room));
  keepSpecimen(DirectReader, () => new DirectReader(new Uint8Array()));
  if (typeof WeakRef === "function") large = new WeakRef(reader);
  return reader;
}

function loadFrom(input: string | Uint8Array, load: DirectLoad): unknown {
  const isString = typeof input === "string";
  // Memory that stays untouched costs nothing.
  const reader = readerWith((isString ? 3 : 1) * input.length + PADDING);
  const size = isString ? encoder.encodeInto(input, reader.bytes).written : input.length;
  if (!isString) reader.bytes.set(input);
  reader.view.setFloat64(size, 0);
  reader.at = 0;
  reader.hasReplacement = false;
  const value = load(reader);
  // The encoder makes U+FFFD of half a surrogate pair.
  const isAltered = reader.hasReplacement && isString && !isWellFormed(input);
  return reader.at === size && !isAltered ? value : undefined;
}

export function decodeDirectly(
  input: unknown,
  type: UnknownType,
  options?: JSONInputOptions & RootOptions,
): unknown {
  // A source can be read only once.
  if (typeof input !== "string" && !(input instanceof Uint8Array)) return undefined;
  if (3 * input.length > DEFAULT_MAX_TEXT_SIZE) return undefined;
  const spot = spotFor(loaders, type, options);
  spot?.count(input.length, type, makeLoader);
  const load = spot?.code;
  if (!load) return undefined;
  try {
    return loadFrom(input, load);
  } catch {
    return undefined;
  }
}
