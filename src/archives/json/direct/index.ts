// Tuned: JSON for hot types of plain data and for `t.dynamic`, without an archive. It takes only
// what is as we write it, apart from white space. For anything else, and for every error, the archive
// starts from the beginning.

import { isObject } from "../../../core/errors.js";
import type { RootOptions } from "../../../core/format.js";
import { keepSpecimen } from "../../../core/specimens.js";
import type { UnknownType } from "../../../core/type.js";
import { encoder, isWellFormed } from "../../../core/utf8.js";
import { DEFAULT_MAX_TEXT_SIZE, PADDING } from "../../text/read/encoding.js";
import { indentUnit } from "../../text/write/output.js";
import type { JSONInputOptions } from "../input.js";
import type { JSONOutputOptions } from "../output.js";
import { TextPrinter, defaultIndent } from "../printer.js";
import { type DirectLoad, compileLoad } from "./load.js";
import { isPlainData, isSimpleKey } from "./plain-data.js";
import { DirectReader } from "./reader.js";
import { compileSave } from "./save.js";
import type { DirectSave } from "./writer.js";

// As for the archives' generated code; a document counts once more for every so many bytes.
const HOT_USES = 256;
const BYTES_PER_USE = 128;
const MAX_LAYOUTS = 8;
// The size of the buffer that is always kept.
const SMALL = 8192;

type Options = (RootOptions & JSONOutputOptions & JSONInputOptions) | undefined;

/** The code for one type and one layout. Each is `null` once there proves to be none. */
interface Spot {
  readonly key: string | null;
  readonly isPlain: boolean;
  readonly indent: number | string | undefined;
  /** Loads and saves count together, since a program that loads much will save as much. */
  uses: number;
  save: DirectSave | null | undefined;
  load: DirectLoad | null | undefined;
}

const spotsByType = /* @__PURE__ */ new WeakMap<object, Spot[]>();

/** Whether each option leaves a document to the archive. The compiler asks for a line for a new one. */
const NEEDS_ARCHIVE: Record<keyof NonNullable<Options>, boolean> = {
  indent: false,
  plain: false,
  inline: false,
  name: false,
  // These concern only hooks, pointers, versions, dates and long doubles, which are not plain data.
  userData: false,
  replayDeferments: false,
  deepGraphs: false,
  tagsEveryInstance: false,
  allowNewerVersions: false,
  truncateDates: false,
  roundLongDoubles: false,
  maxDepth: true,
  maxEmptyElements: true,
  generateCode: true,
  stringEncoding: true,
  onProgress: true,
  loneSurrogates: true,
  precision: true,
  unknownFields: true,
  maxTextSize: true,
  maxNumberLength: true,
};

function needsArchive(options: Options): boolean {
  if (options === undefined) return false;
  if (!isObject(options) || Object.getPrototypeOf(options) !== Object.prototype) return true;
  const keys = Object.getOwnPropertyNames(options) as (keyof typeof NEEDS_ARCHIVE)[];
  return keys.some((key) => NEEDS_ARCHIVE[key]);
}

function spotFor(type: UnknownType, options: Options): Spot | undefined {
  if (typeof type !== "object" || !type?.description || needsArchive(options)) return undefined;
  const isPlain = !!options?.plain;
  const key = isPlain || options?.inline ? null : (options?.name ?? "value0");
  const indent = options?.indent;
  let spots = spotsByType.get(type);
  if (!spots) spotsByType.set(type, (spots = []));
  for (const spot of spots)
    if (spot.key === key && spot.isPlain === isPlain && spot.indent === indent) return spot;
  const spot = { key, isPlain, indent, uses: 0, save: undefined, load: undefined };
  if (spots.unshift(spot) > MAX_LAYOUTS) spots.pop();
  return spot;
}

function count(spot: Spot, length: number): void {
  if (spot.uses < HOT_USES) spot.uses += 1 + length / BYTES_PER_USE;
}

function isPlaced({ description: { kind } }: UnknownType, { key, isPlain }: Spot): boolean {
  return key === null
    ? isPlain || kind === "struct" || kind === "vector"
    : typeof key === "string" && isSimpleKey(key);
}

function makeSaver(type: UnknownType, spot: Spot): DirectSave | undefined {
  const { key, isPlain } = spot;
  const indent = indentUnit(spot.indent ?? defaultIndent(isPlain));
  const { description: it } = type;
  if (it.kind !== "dynamic")
    return isPlainData(type) ? compileSave(type, { key, isPlain, indent }) : undefined;
  return (out, value) => it.json.save(new TextPrinter(out, indent), value, key);
}

function makeLoader(type: UnknownType, { key }: Spot): DirectLoad | undefined {
  const { description: it } = type;
  if (it.kind === "dynamic") return (reader) => it.json.load(reader, key);
  return isPlainData(type) ? compileLoad(type, key) : undefined;
}

/** `withArchive` saves the same value with the same options. */
export function encodeDirectly<R extends string | Uint8Array>(
  value: unknown,
  type: UnknownType,
  options: Options,
  write: (save: DirectSave, value: unknown) => R | undefined,
  withArchive: () => R,
): R {
  const spot = spotFor(type, options);
  if (!spot) return withArchive();
  if (spot.save === undefined && spot.uses >= HOT_USES)
    spot.save = (isPlaced(type, spot) && makeSaver(type, spot)) || null;
  const output = (spot.save && write(spot.save, value)) ?? withArchive();
  count(spot, output.length);
  return output;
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

function loadFrom(input: string | Uint8Array, load: DirectLoad, keepsDigits: boolean): unknown {
  const isString = typeof input === "string";
  // Memory that stays untouched costs nothing.
  const reader = readerWith((isString ? 3 : 1) * input.length + PADDING);
  const size = isString ? encoder.encodeInto(input, reader.bytes).written : input.length;
  if (!isString) reader.bytes.set(input);
  reader.view.setFloat64(size, 0);
  reader.at = 0;
  reader.hasReplacement = reader.mayHaveRounded = false;
  const value = load(reader);
  // The encoder makes U+FFFD of half a surrogate pair.
  const isAltered = reader.hasReplacement && isString && !isWellFormed(input);
  if (keepsDigits && reader.mayHaveRounded) return undefined;
  return reader.at === size && !isAltered ? value : undefined;
}

export function decodeDirectly(
  input: unknown,
  type: UnknownType,
  options: Options,
  keepsDigits = false,
): unknown {
  // A source can be read only once.
  if (typeof input !== "string" && !(input instanceof Uint8Array)) return undefined;
  if (3 * input.length > DEFAULT_MAX_TEXT_SIZE) return undefined;
  const spot = spotFor(type, options);
  if (!spot) return undefined;
  count(spot, input.length);
  if (spot.load === undefined && spot.uses >= HOT_USES)
    spot.load = (isPlaced(type, spot) && makeLoader(type, spot)) || null;
  if (!spot.load) return undefined;
  try {
    return loadFrom(input, spot.load, keepsDigits);
  } catch {
    return undefined;
  }
}
