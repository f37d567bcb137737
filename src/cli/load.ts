// Loads a file with a types module.

import { ArchiveError } from "../core/errors.js";
import type { FormatName } from "../core/format.js";
import type { Arguments, Context } from "./command.js";
import { MAX_DEPTH } from "./depth.js";
import { Failure } from "./failure.js";
import { type InputFile, mayBePortable } from "./files.js";
import { FORMATS } from "./formats.js";
import { withProgress } from "./terminal.js";
import type { TypesModule } from "./types-module.js";

const LARGE = 1 << 20;

export class LoadFailure extends Failure {
  constructor(
    label: string,
    readonly error: ArchiveError,
    readonly format: FormatName,
  ) {
    super(`${label}: ${error.message}`);
  }
}

/** The module with the options of the command line, which win over its own. */
export function withFlags({ Root, options }: TypesModule, args: Arguments): TypesModule {
  const { isPlain: plain = options.plain } = args.format("from");
  const unknownFields = args.has("ignore-unknown") ? "ignore" : "error";
  const { maxDepth = MAX_DEPTH } = options;
  return {
    Root,
    options: { ...options, maxDepth, ...args.archiveOptions(), plain, unknownFields },
  };
}

/** A `.bin` file is tried as both kinds of binary. If both fail, the one that read more gives the error. */
export function loadValue(
  file: InputFile,
  { Root, options }: TypesModule,
  context: Context,
): unknown {
  const { label, bytes } = file;
  return withProgress(context, (report) => {
    const onProgress = (done: number): void =>
      report(`Loading ${label}: ${Math.floor((100 * done) / bytes.length)}%`);
    const all = context.stderr.isTTY && bytes.length > LARGE ? { ...options, onProgress } : options;
    let failure: LoadFailure | undefined;
    for (const format of mayBePortable(file)
      ? (["binary", "portableBinary"] as const)
      : [file.format]) {
      try {
        return FORMATS[format].load(bytes, Root, all);
      } catch (error) {
        if (!(error instanceof ArchiveError)) throw error;
        // Portable binary is a byte ahead from the start.
        if (!failure || error.offset! > failure.error.offset! + 1)
          failure = new LoadFailure(label, error, format);
      }
    }
    throw failure;
  });
}
