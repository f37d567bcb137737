// Tuned: one-call JSON for hot types of plain data, without an archive. It takes only what is as we
// write it, apart from white space. For anything else, and for every error, it gives `undefined`, and
// the archive starts from the beginning.

import type { RootOptions } from "../../../core/format.js";
import type { UnknownType } from "../../../core/type.js";
import { encoder, isWellFormed } from "../../../core/utf8.js";
import { DEFAULT_MAX_TEXT_SIZE, PADDING, readText } from "../../text/read/encoding.js";
import type { JSONInputOptions } from "../input.js";
import type { JSONOutputOptions } from "../output.js";
import { type DirectLoad, compileLoad } from "./load.js";
import { isPlainData, isSimpleKey } from "./plain-data.js";
import { DirectReader } from "./reader.js";
import { type DirectSave, compileSave } from "./save.js";

// As for the archives' generated code; a document counts once more for every so many bytes.
const HOT_USES = 256;
const BYTES_PER_USE = 128;
// Up to this many characters go into one buffer that is kept.
const LONGEST_SMALL = 2048;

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

// No code of the user's runs during a load, so one reader serves them all.
let small: DirectReader | undefined;

function loadSmall(text: string, load: DirectLoad): unknown {
  const reader = (small ??= new DirectReader(new Uint8Array(3 * LONGEST_SMALL + PADDING)));
  const { written } = encoder.encodeInto(text, reader.bytes);
  if (written !== text.length && !isWellFormed(text)) return undefined;
  reader.view.setFloat64(written, 0);
  reader.at = reader.itemCount = 0;
  const value = load(reader);
  if (reader.items.length > 1) reader.items.fill(undefined);
  return reader.at === written ? value : undefined;
}

function loadLarge(input: string | Uint8Array, load: DirectLoad): unknown {
  const reader = new DirectReader(readText(input, DEFAULT_MAX_TEXT_SIZE).source);
  const value = load(reader);
  return reader.at === reader.bytes.length - PADDING ? value : undefined;
}

export function decodeDirectly(
  input: unknown,
  type: UnknownType,
  options?: JSONInputOptions & RootOptions,
): unknown {
  // A source can be read only once.
  if (typeof input !== "string" && !(input instanceof Uint8Array)) return undefined;
  const load = codeFor(loaders, compileLoad, type, options, 1 + input.length / BYTES_PER_USE);
  if (!load) return undefined;
  try {
    const isSmall = typeof input === "string" && input.length <= LONGEST_SMALL;
    return isSmall ? loadSmall(input, load) : loadLarge(input, load);
  } catch {
    return undefined;
  }
}
