// Loads a file with a types module.

import type { Arguments, Context } from "./command.js";
import { about } from "./failure.js";
import type { InputFile } from "./files.js";
import { FORMATS } from "./formats.js";
import { withProgress } from "./terminal.js";
import type { TypesModule } from "./types-module.js";

/** The module with the options of the command line, which win over its own. */
export function withFlags({ Root, options }: TypesModule, args: Arguments): TypesModule {
  const { isPlain: plain = options.plain } = args.format("from");
  const unknownFields = args.has("ignore-unknown") ? "ignore" : "error";
  return { Root, options: { ...options, ...args.archiveOptions(), plain, unknownFields } };
}

export function loadValue(
  { label, bytes, format }: InputFile,
  { Root, options }: TypesModule,
  context: Context,
): unknown {
  return withProgress(context, (report) => {
    const onProgress = (done: number): void =>
      report(`Loading ${label}: ${Math.floor((100 * done) / bytes.length)}%`);
    const all =
      context.stderr.isTTY && bytes.length > 1 << 20 ? { ...options, onProgress } : options;
    return about(label, () => FORMATS[format].load(bytes, Root, all));
  });
}
