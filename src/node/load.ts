import { misuse } from "../core/errors.js";
import { type RootOptions, decodeBytes, loadDocument, tunedOf } from "../core/format.js";
import type { InputArchive } from "../core/input-archive.js";
import { type Source, isBytes, wholeInput } from "../core/io.js";
import type { TypeLike } from "../core/type.js";
import { type DiskWork, runAsync, runSync } from "./disk.js";
import { FileSource, loadError } from "./file-source.js";
import { type FileFormat, formatFor } from "./formats.js";
import { isGzip } from "./gzip.js";
import { expanded, startsAsGzip } from "./gzip-source.js";
import { realPath, toPath } from "./paths.js";
import { enqueue } from "./queue.js";
import type {
  FileInputOptions,
  FilePath,
  FormatChoice,
  FormatOption,
  InputFor,
  InputOptionsFor,
} from "./types.js";

type LoadOptions = Pick<FileInputOptions, "offset" | "gzip" | "maxExpandedSize" | "maxTextSize"> &
  FormatOption<FormatChoice | undefined>;

// A larger file is left for the archive to read: binary then needs no copy of it in memory, and
// text over its limit is refused unread.
const LARGEST_READ_AHEAD = 64 << 20;

/** Loads the one value of a file, after the `saveFile` calls already made for that file. */
export async function loadFile<T, Choice extends FormatChoice = FormatChoice>(
  path: FilePath,
  type: TypeLike<T>,
  options?: InputOptionsFor<Choice> & RootOptions,
): Promise<T> {
  const file = toPath(path);
  const format = inputFormat(file, options);
  const settings = { ...options };
  let input: Uint8Array | FileSource;
  try {
    const target = realPath(file);
    input = await enqueue(target, () => runAsync(readAhead(target)));
  } catch (thrown) {
    throw loadError(file, thrown);
  }
  return loadValue(file, input, format, type, settings);
}

/** Loads the one value of a file. */
export function loadFileSync<T, Choice extends FormatChoice = FormatChoice>(
  path: FilePath,
  type: TypeLike<T>,
  options?: InputOptionsFor<Choice> & RootOptions,
): T {
  const file = toPath(path);
  const format = inputFormat(file, options);
  return loadValue(file, openSource(file), format, type, options);
}

/** An archive that reads a file: binary piece by piece until it is closed, text all at once. */
export function openInput<
  Path extends FilePath,
  Choice extends FormatChoice | undefined = undefined,
>(path: Path, options?: InputOptionsFor<Choice>): InputFor<Path, Choice> {
  const file = toPath(path);
  const format = inputFormat(file, options);
  const open = (input: Uint8Array | Source): unknown => archiveOn(input, format, options);
  return withContents(file, openSource(file), options, open) as InputFor<Path, Choice>;
}

function openSource(file: string): FileSource {
  try {
    return runSync(FileSource.open(file));
  } catch (thrown) {
    throw loadError(file, thrown);
  }
}

function inputFormat(file: string, options: LoadOptions | undefined): FileFormat {
  const format = formatFor(file, options?.format);
  if (format.isText && options?.offset) {
    throw misuse(`offset is for the binary formats; ${file} is text, which is read whole`);
  }
  return format;
}

function* readAhead(target: string): DiskWork<Uint8Array | FileSource> {
  const source = yield* FileSource.open(target);
  return source.size > LARGEST_READ_AHEAD ? source : yield* source.drain();
}

function loadValue<T>(
  file: string,
  stored: Uint8Array | FileSource,
  format: FileFormat,
  type: TypeLike<T>,
  options: (LoadOptions & RootOptions) | undefined,
): T {
  return withContents(file, stored, options, (input) => {
    const largest = Math.min(LARGEST_READ_AHEAD, options?.maxTextSize ?? Infinity);
    return tunedOf(format) && (isBytes(input) || input.size <= largest)
      ? decodeBytes(format, wholeInput(input), type, options)
      : loadDocument(archiveOn(input, format, options), type, options);
  });
}

function archiveOn(
  input: Uint8Array | Source,
  { Input, readsSources }: FileFormat,
  options: object | undefined,
): InputArchive<unknown> {
  return new Input(readsSources ? input : wholeInput(input), options);
}

/** Gives `use` what the file holds, expanded if it is compressed. A failure closes the file. */
function withContents<R>(
  file: string,
  stored: Uint8Array | FileSource,
  options: LoadOptions | undefined,
  use: (input: Uint8Array | Source) => R,
): R {
  try {
    return use(isCompressed(file, stored, options) ? expanded(stored, options) : stored);
  } catch (thrown) {
    if (stored instanceof FileSource) stored.close();
    throw thrown;
  }
}

function isCompressed(
  file: string,
  stored: Uint8Array | Source,
  options: LoadOptions | undefined,
): boolean {
  // Given a format, release 0.1.0 saved to a name that ends in .gz without compressing.
  const mayBePlain = options?.format !== undefined && options.gzip === undefined;
  return isGzip(file, options) && (!mayBePlain || startsAsGzip(stored));
}
