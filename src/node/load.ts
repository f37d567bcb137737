import { misuse } from "../core/errors.js";
import { type RootOptions, loadDocument } from "../core/format.js";
import type { InputArchive } from "../core/input-archive.js";
import { type Source, wholeInput } from "../core/io.js";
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

type LoadOptions = Pick<FileInputOptions, "offset" | "gzip" | "maxExpandedSize"> &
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
  return loadDocument(archiveOn(file, input, format, settings), type, settings);
}

/** Loads the one value of a file. */
export function loadFileSync<T, Choice extends FormatChoice = FormatChoice>(
  path: FilePath,
  type: TypeLike<T>,
  options?: InputOptionsFor<Choice> & RootOptions,
): T {
  return loadDocument(openArchive(path, options), type, options);
}

/** An archive that reads a file: binary piece by piece until it is closed, text all at once. */
export function openInput<
  Path extends FilePath,
  Choice extends FormatChoice | undefined = undefined,
>(path: Path, options?: InputOptionsFor<Choice>): InputFor<Path, Choice> {
  return openArchive(path, options) as InputFor<Path, Choice>;
}

function openArchive(path: FilePath, options: LoadOptions | undefined): InputArchive<unknown> {
  const file = toPath(path);
  const format = inputFormat(file, options);
  let source: FileSource;
  try {
    source = runSync(FileSource.open(file));
  } catch (thrown) {
    throw loadError(file, thrown);
  }
  return archiveOn(file, source, format, options);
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

function archiveOn(
  file: string,
  stored: Uint8Array | FileSource,
  { Input, readsSources }: FileFormat,
  options: LoadOptions | undefined,
): InputArchive<unknown> {
  try {
    const input = isCompressed(file, stored, options) ? expanded(stored, options) : stored;
    return new Input(readsSources ? input : wholeInput(input), options);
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
