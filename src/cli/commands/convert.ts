import type { FormatName } from "../../core/format.js";
import { isGzip } from "../../node/gzip.js";
import { evaluate } from "../check.js";
import { type Arguments, type Command, INPUT_FLAGS } from "../command.js";
import { declare } from "../declare.js";
import { MAX_INDENTED_DEPTH, isTooDeep } from "../depth.js";
import { Failure, UsageError, about } from "../failure.js";
import { type InputFile, readInput, writeOutput } from "../files.js";
import { FORMATS, formatByExtension, isText } from "../formats.js";
import { loadValue, withFlags } from "../load.js";
import { savePlain } from "../plain.js";
import { type Terminal, withProgress } from "../terminal.js";
import type { TypesModule } from "../types-module.js";

function targetOf(
  path: string,
  args: Arguments,
): { format: FormatName; isPlain: boolean | undefined } {
  const isPlain = args.has("plain") || args.format("to").isPlain;
  const format =
    args.format("to").format ??
    formatByExtension(path) ??
    (isPlain || path === "-" ? "json" : undefined);
  if (!format)
    throw new UsageError(`cannot tell the format of ${path} by its extension; give --to`);
  if (isPlain && format !== "json") throw new UsageError(`--plain writes JSON, not ${format}`);
  if (args.has("big-endian") && format !== "portableBinary")
    throw new UsageError("--big-endian is for portable binary");
  return { format, isPlain };
}

/** From one text format to another, the types can be inferred from the file itself. */
function inferTypes(
  file: InputFile,
  target: FormatName,
  args: Arguments,
  terminal: Terminal,
): TypesModule {
  if (isText(file.format) && !isText(target))
    throw new UsageError("binary needs --types, since text does not show how wide a number is");
  const { isPlain } = args.format("from");
  const options = args.archiveOptions();
  const { module, failure } = withProgress(terminal, (report) =>
    declare({ samples: [file], isPlain, options, report }),
  );
  if (failure) throw new Failure(`${failure.message}; give the file's types with --types`);
  return evaluate(module);
}

/** Saves text with indentation, unless it is so deep that nearly all of it would be spaces. */
function saveText(
  save: (options: object) => Uint8Array,
  options: TypesModule["options"],
): Uint8Array {
  try {
    return save({ ...options, maxDepth: Math.min(Number(options.maxDepth), MAX_INDENTED_DEPTH) });
  } catch (error) {
    if (!isTooDeep(error)) throw error;
    return save({ indent: 0, ...options });
  }
}

export const convert: Command = {
  usage: "convert <input> <output> [--types <module>]",
  summary: "Save a file in another format",
  flags: {
    types: { value: "module", short: "t", help: "The file's types; binary needs them" },
    plain: { help: "Write the JSON that other languages expect" },
    to: { value: "format", help: "As --from; by default, the extension decides" },
    gzip: { help: "Compress the output, as if its name ended in .gz" },
    "big-endian": { help: "Write portable binary in that byte order" },
    "deep-graphs": { help: "Save pointers at any depth; C++ refuses such a file" },
    "ignore-unknown": { help: "Drop keys that the types do not read" },
    ...INPUT_FLAGS,
  },
  examples: ["convert scene.bin scene.json --types scene.mjs", "convert scene.xml - --plain"],

  async run(args, context) {
    if (args.files.length !== 2)
      throw new UsageError(`expected an input and an output, found ${args.files.length} files`);
    const [input, output] = args.files;
    const { format, isPlain } = targetOf(output, args);
    const gzip = args.has("gzip") || isGzip(output);
    if (output === "-" && context.stdout.isTTY && (gzip || !isText(format)))
      throw new UsageError("binary output is not for a terminal; redirect it, or name a file");

    const file = await readInput(input, args.format("from").format, context);
    const path = args.text("types");
    // From binary to the same binary, only the compression changes, which needs no types.
    if (path === undefined && !isText(format) && format === file.format && !args.has("big-endian"))
      return writeOutput(output, file.bytes, gzip, context);

    const declared =
      path === undefined
        ? inferTypes(file, format, args, context)
        : await context.importTypes(path);
    const module = withFlags(declared, args);
    const value = loadValue(file, module, context);
    const options = {
      ...module.options,
      plain: isPlain ?? declared.options.plain,
      // Other languages read JSON as UTF-8.
      ...(isPlain && { stringEncoding: undefined }),
      ...(args.has("deep-graphs") && { deepGraphs: true }),
      ...(args.has("big-endian") && { endianness: "big" }),
    };
    const save = (given: object): Uint8Array =>
      (isPlain ? savePlain : FORMATS[format].save)(value, module.Root, given);
    const bytes = about(output === "-" ? "standard output" : output, () =>
      isText(format) ? saveText(save, options) : save(options),
    );
    const needsNewline = output === "-" && !gzip && isText(format) && bytes.at(-1) !== 0x0a;
    await writeOutput(
      output,
      needsNewline ? Buffer.concat([bytes, Buffer.from("\n")]) : bytes,
      gzip,
      context,
    );
  },
};
