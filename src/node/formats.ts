import { binary, portableBinary } from "../archives/binary/index.js";
import { json } from "../archives/json/index.js";
import { nameValue } from "../archives/name-value/index.js";
import { xml } from "../archives/xml/index.js";
import { isObject, mismatch, misuse } from "../core/errors.js";
import type { FormatArchives, FormatName } from "../core/format.js";
import type { InputArchive } from "../core/input-archive.js";
import type { Source } from "../core/io.js";
import type { FileFormats, FormatChoice } from "./types.js";

/** Any format, whose options are not known here. `Input` takes a source only if `readsSources`. */
export interface FileFormat extends FormatArchives<object, object> {
  readonly Input: new (input: Uint8Array | Source, options?: object) => InputArchive<unknown>;
}

const BUILT_IN: {
  [Name in FormatName]: [FileFormats[Name]["extension"], FormatArchives<object, object>];
} = {
  binary: [".bin", binary],
  portableBinary: [".pbin", portableBinary],
  json: [".json", json],
  xml: [".xml", xml],
  nameValue: [".nvp", nameValue],
};

/** The chosen format, or else the one that the extension stands for, before any `.gz`. */
export function formatFor(path: string, choice: FormatChoice | undefined): FileFormat {
  const format = choice === undefined ? byExtension(path) : chosen(choice);
  if (format) return format as FileFormat;
  const known = Object.values(BUILT_IN)
    .map(([extension]) => extension)
    .join(", ");
  throw misuse(`cannot tell the format of ${path}; end its name in one of ${known}, or set format`);
}

function chosen(choice: FormatChoice): FormatArchives<never, never> {
  if (hasArchives(choice)) return choice;
  const name = isObject(choice) ? choice.name : choice;
  if (Object.hasOwn(BUILT_IN, name)) return BUILT_IN[name][1];
  const names = Object.keys(BUILT_IN).join(", ");
  throw mismatch(`one of ${names} as format, or one from defineFormat`, name ?? choice, "misuse");
}

function hasArchives(choice: unknown): choice is FormatArchives<never, never> {
  const { Output, Input } = (choice ?? {}) as Partial<FileFormat>;
  return typeof Output === "function" && typeof Input === "function";
}

/** The format that the extension stands for, if any. */
export function byExtension(path: string): FormatArchives<object, object> | undefined {
  const name = path.toLowerCase().replace(/\.gz$/, "");
  return Object.values(BUILT_IN).find(([extension]) => name.endsWith(extension))?.[1];
}
