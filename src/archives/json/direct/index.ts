// Tuned: one-call JSON for hot types of plain data, without an archive. It takes only what is as we
// write it, apart from white space. For anything else, and for every error, it gives `undefined`, and
// the archive starts from the beginning.

import type { RootOptions } from "../../../core/format.js";
import type { UnknownType } from "../../../core/type.js";
import { encoder, isWellFormed } from "../../../core/utf8.js";
import { DEFAULT_MAX_TEXT_SIZE, PADDING } from "../../text/read/encoding.js";
import type { JSONInputOptions } from "../input.js";
import type { JSONOutputOptions } from "../output.js";
import { type DirectLoad, compileLoad } from "./load.js";
import { isPlainData, isSimpleKey } from "./plain-data.js";
import { DirectReader } from "./reader.js";
import { type DirectSave, compileSave } from "./save.js";

// As for the archives' generated code; a document counts once more for every so many bytes.
const HOT_USES = 256;
const BYTES_PER_USE = 128;
// The size of the buffer that is always kept.
const SMALL = 8192;

type Options = (RootOptions & { plain?: boolean }) | undefined;

/** The code for one type and one placement of the root: the one that is in use. */
class Spot<F> {
  uses = 0;
  /** `null` once there proves to be none. */
  code: F | null | undefined = undefined;

  constructor(
    readonly key: string | null,
    readonly isPlain: boolean,
  ) {}
}

const savers = /* @__PURE__ */ new WeakMap<object, Spot<DirectSave>>();
const loaders = /* @__PURE__ */ new WeakMap<object, Spot<DirectLoad>>();

function hasOnlyEverydayOptions(options: Options): boolean {
  for (const key in options)
    if (key !== "indent" && key !== "plain" && key !== "inline" && key !== "name") return false;
  return true;
}

function isSuited(type: UnknownType, key: unknown, isPlain: boolean): boolean {
  const { kind } = type.description;
  const isPlaced =
    key === null
      ? isPlain || kind === "struct" || kind === "vector"
      : typeof key === "string" && isSimpleKey(key);
  return isPlaced && isPlainData(type);
}

function codeFor<F>(
  spots: WeakMap<object, Spot<F>>,
  compile: (type: UnknownType, key: string | null, isPlain: boolean) => F | undefined,
  type: UnknownType,
  options: Options,
  uses: number,
): F | null | undefined {
  if (typeof type !== "object" || !type?.description || !hasOnlyEverydayOptions(options))
    return null;
  const isPlain = !!options?.plain;
  const key = isPlain || options?.inline ? null : (options?.name ?? "value0");
  let spot = spots.get(type);
  if (spot?.key !== key || spot.isPlain !== isPlain)
    spots.set(type, (spot = new Spot(key, isPlain)));
  if (spot.code === undefined && (spot.uses += uses) >= HOT_USES)
    spot.code = (isSuited(type, key, isPlain) && compile(type, key, isPlain)) || null;
  return spot.code;
}

export function encodeDirectly(
  value: unknown,
  type: UnknownType,
  options?: JSONOutputOptions & RootOptions,
): string | undefined {
  const save = options?.indent === 0 && codeFor(savers, compileSave, type, options, 1);
  try {
    return save ? save(value) : undefined;
  } catch {
    return undefined;
  }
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
  const load = codeFor(loaders, compileLoad, type, options, 1 + input.length / BYTES_PER_USE);
  if (!load) return undefined;
  try {
    return loadFrom(input, load);
  } catch {
    return undefined;
  }
}
