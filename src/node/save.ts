import { type RootOptions, saveDocument, tunedOf } from "../core/format.js";
import type { Sink } from "../core/io.js";
import type { OutputArchive } from "../core/output-archive.js";
import type { Saved, TypeLike } from "../core/type.js";
import { type DiskWork, runSync } from "./disk.js";
import { type FileFormat, formatFor } from "./formats.js";
import { isGzip } from "./gzip.js";
import { GzipWriter } from "./gzip-writer.js";
import { realPath, toPath } from "./paths.js";
import { Replacement, type Writer, saveError } from "./replacement.js";
import type {
  FilePath,
  FormatChoice,
  FormatOption,
  GzipOption,
  OutputFor,
  OutputOptionsFor,
} from "./types.js";
import { replaceFile } from "./whole-file.js";

/**
 * Replaces a file atomically. The value is encoded before this returns, so later changes to it do
 * not show; the writing is asynchronous.
 */
export async function saveFile<T, Choice extends FormatChoice = FormatChoice>(
  path: FilePath,
  value: Saved<T>,
  type: TypeLike<T>,
  options?: OutputOptionsFor<Choice> & RootOptions,
): Promise<void> {
  const file = toPath(path);
  const format = formatFor(file, options?.format);
  const gzip = isGzip(file, options);
  await replaceFile(file, encodeChunks(format, value, type, options), { gzip });
}

/** As `encodeBytes`, but what an archive writes is not joined, which would take twice the memory. */
function encodeChunks<T>(
  format: FileFormat,
  value: Saved<T>,
  type: TypeLike<T>,
  options: RootOptions | undefined,
): Uint8Array[] {
  const chunks: Uint8Array[] = [];
  const withArchive = (): Uint8Array => {
    const ar = new format.Output({ write: (chunk) => chunks.push(chunk) }, options);
    saveDocument(ar, value, type, options);
    // The tuned path only measures this, and one full chunk is enough to make a type hot.
    return chunks[0];
  };
  const tuned = tunedOf(format);
  const bytes = tuned ? tuned.save(value, type, options, withArchive) : withArchive();
  return bytes === chunks[0] ? chunks : [bytes];
}

/** Replaces a file atomically, writing as it encodes. */
export function saveFileSync<T, Choice extends FormatChoice = FormatChoice>(
  path: FilePath,
  value: Saved<T>,
  type: TypeLike<T>,
  options?: OutputOptionsFor<Choice> & RootOptions,
): void {
  saveDocument(openArchive(path, options), value, type, options);
}

/** An archive that streams to a temporary file, which replaces `path` when the archive closes. */
export function openOutput<
  Path extends FilePath,
  Choice extends FormatChoice | undefined = undefined,
>(path: Path, options?: OutputOptionsFor<Choice>): OutputFor<Path, Choice> {
  return openArchive(path, options) as OutputFor<Path, Choice>;
}

function openArchive(
  path: FilePath,
  options: (FormatOption<FormatChoice | undefined> & GzipOption) | undefined,
): OutputArchive<unknown> {
  const file = toPath(path);
  const { Output } = formatFor(file, options?.format);
  const gzip = isGzip(file, options);
  let replacement: Replacement | undefined;
  let writer: Writer;
  const run = (steps: DiskWork): void => {
    try {
      runSync(steps);
    } catch (thrown) {
      throw saveError(file, thrown);
    }
  };
  const sink = {
    write: (chunk) => run(writer.write(chunk)),
    close: () => run(writer.publish()),
    abort: () => replacement && runSync(replacement.discard()),
  } satisfies Sink;
  try {
    replacement = new Replacement(realPath(file));
    writer = gzip ? new GzipWriter(replacement) : replacement;
    runSync(replacement.create());
    return new Output(sink, options);
  } catch (thrown) {
    sink.abort();
    throw saveError(file, thrown);
  }
}
