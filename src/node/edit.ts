import type { RootOptions } from "../core/format.js";
import type { TypeLike } from "../core/type.js";
import { edit } from "../edit/edit.js";
import { syntaxOf } from "../edit/session.js";
import { runAsync } from "./disk.js";
import { loadError } from "./file-source.js";
import { formatFor } from "./formats.js";
import { gunzip, isGzip } from "./gzip.js";
import { startsAsGzip } from "./gzip-source.js";
import { realPath, toPath } from "./paths.js";
import { enqueue } from "./queue.js";
import { saveError } from "./replacement.js";
import type { FileInputOptions, FileOutputOptions, FilePath, FormatOption } from "./types.js";
import { read, replace } from "./whole-file.js";

/**
 * Loads a text file, has `change` alter the value in place, and replaces the file atomically with
 * only that rewritten. It waits for earlier calls on the file, and later ones wait for it.
 */
export async function editFile<T>(
  path: FilePath,
  type: TypeLike<T>,
  change: (value: NoInfer<T>) => void,
  options?: FileInputOptions & FileOutputOptions & FormatOption & RootOptions,
): Promise<void> {
  const file = toPath(path);
  const settings = { ...options };
  const format = formatFor(file, settings.format);
  syntaxOf(format);
  let target: string;
  try {
    target = realPath(file);
  } catch (thrown) {
    throw loadError(file, thrown);
  }
  await enqueue(target, async (turn) => {
    const stored = await runAsync(read(target)).catch((thrown) => {
      throw loadError(file, thrown);
    });
    // As for `loadFile`, a file whose format is given need not be what its name says.
    const mayBePlain = settings.format !== undefined && settings.gzip === undefined;
    const gzip = isGzip(file, settings) && (!mayBePlain || startsAsGzip(stored));
    const input = gzip ? gunzip(stored, settings) : stored;
    const output = edit(format, input, type, change, settings);
    if (output === input) return;
    await runAsync(replace(target, [output], turn, { gzip })).catch((thrown) => {
      throw saveError(file, thrown);
    });
  });
}
