import { type RootOptions, saveDocument } from "../core/format.js";
import type { Sink } from "../core/io.js";
import type { OutputArchive } from "../core/output-archive.js";
import type { TypeLike } from "../core/type.js";
import { type Steps, ioError, runAsync, runSync } from "./disk.js";
import { formatFor } from "./formats.js";
import { realPath, toPath } from "./paths.js";
import { type Turn, enqueue } from "./queue.js";
import { Replacement } from "./replacement.js";
import type {
  FileOutputOptions,
  FilePath,
  FormatChoice,
  FormatOption,
  OutputFor,
} from "./types.js";

type SaveOptions = FileOutputOptions & FormatOption & RootOptions;

/**
 * Replaces a file atomically. The value is encoded before this returns, so later changes to it do
 * not show; the writing is asynchronous.
 */
export async function saveFile<T>(
  path: FilePath,
  value: NoInfer<T>,
  type: TypeLike<T>,
  options?: SaveOptions,
): Promise<void> {
  const file = toPath(path);
  const { Output } = formatFor(file, options?.format);
  const chunks: Uint8Array[] = [];
  saveDocument(new Output({ write: (chunk) => chunks.push(chunk) }, options), value, type, options);
  try {
    const target = realPath(file);
    await enqueue(target, (turn) => runAsync(replace(target, chunks, turn)));
  } catch (thrown) {
    throw saveError(file, thrown);
  }
}

/** Replaces a file atomically, writing as it encodes. */
export function saveFileSync<T>(
  path: FilePath,
  value: NoInfer<T>,
  type: TypeLike<T>,
  options?: SaveOptions,
): void {
  saveDocument(openArchive(path, options), value, type, options);
}

/** An archive that streams to a temporary file, which replaces `path` when the archive closes. */
export function openOutput<
  Path extends FilePath,
  Choice extends FormatChoice | undefined = undefined,
>(path: Path, options?: FileOutputOptions & FormatOption<Choice>): OutputFor<Path, Choice> {
  return openArchive(path, options) as OutputFor<Path, Choice>;
}

function openArchive(path: FilePath, options: SaveOptions | undefined): OutputArchive<unknown> {
  const file = toPath(path);
  const { Output } = formatFor(file, options?.format);
  let replacement: Replacement | undefined;
  const run = (steps: Steps): void => {
    try {
      runSync(steps);
    } catch (thrown) {
      throw saveError(file, thrown);
    }
  };
  const sink = {
    write: (chunk) => run(replacement!.write(chunk)),
    close: () => run(replacement!.publish()),
    abort: () => replacement && runSync(replacement.discard()),
  } satisfies Sink;
  try {
    replacement = new Replacement(realPath(file));
    runSync(replacement.create());
    return new Output(sink, options);
  } catch (thrown) {
    sink.abort();
    throw saveError(file, thrown);
  }
}

function* replace(target: string, chunks: readonly Uint8Array[], turn: Turn): Steps {
  if (turn.isOvertaken) return;
  const replacement = new Replacement(target);
  try {
    yield* replacement.create();
    for (const chunk of chunks) yield* replacement.write(chunk);
    yield* replacement.publish(turn);
  } finally {
    yield* replacement.discard();
  }
}

function saveError(file: string, thrown: unknown): unknown {
  return ioError(`cannot save ${file}`, thrown);
}
