import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { type Command, INPUT_FLAGS } from "../command.js";
import { type Declared, SIGNATURE, declare } from "../declare.js";
import { Failure, UsageError } from "../failure.js";
import { type InputFile, readInput, writeOutput } from "../files.js";
import { isText } from "../formats.js";
import { type Field, fieldsIn, partsOf } from "../infer/model.js";
import { note, withProgress } from "../terminal.js";

const MAX_LISTED = 20;

function section(heading: string, lines: string[]): string[] {
  const rest = lines.splice(MAX_LISTED).length;
  if (rest > 0) lines.push(`and ${rest} more; see the module's comments`);
  return lines.length > 0 ? [heading, ...lines.map((line) => `  ${line}`)] : [];
}

function doubtsAboutCounts({ module: { plan } }: Declared): string[] {
  const counts = plan.model.structs.flatMap((struct) =>
    struct.members.flatMap((member) => {
      if (member.kind !== "loop" || !member.isCountGuessed) return [];
      const [{ name, items }] = member.count as Field[];
      return `${plan.nameOf(struct)}.${name}: ${items[0].text} (${items[0].sample.place(items[0])})`;
    }),
  );
  return section(
    "These numbers are taken for counts, but may only happen to fit what follows:",
    counts,
  );
}

/** What could make the module misread or refuse other binary files. */
function doubtsAboutBinary({ module: { plan }, inDoubt }: Declared): string[] {
  const { root, structs } = plan.model;
  const fields = structs.flatMap((struct) =>
    fieldsIn(struct).map(({ name, shape }) => ({ name: `${plan.nameOf(struct)}.${name}`, shape })),
  );
  const [widths, signs, unknown]: string[][] = [[], [], []];
  for (const { name, shape } of [{ name: "Root", shape: root }, ...fields]) {
    for (const part of partsOf(shape)) {
      if (part.kind === "unknown") unknown.push(name);
      if (part.kind !== "scalar" || !part.doubt) continue;
      const doubt = part.doubt.startsWith("or ") ? part.doubt : `(${part.doubt})`;
      (inDoubt.includes(part) ? widths : signs).push(`${name}: ${part.type} ${doubt}`);
    }
  }
  return [
    section(
      "These widths stay in doubt; a binary sample with other values would settle them:",
      widths,
    ),
    section("These signs are guesses; a wrong one misreads a negative or very large value:", signs),
    section("No sample has a value here, so a file that has one is refused:", unknown),
  ].flat();
}

/** Whether there is a file at `path` that holds something, and that this command did not write. */
async function isForeign(path: string): Promise<boolean> {
  try {
    // `trimStart` also drops a byte order mark that an editor added.
    const text = (await readFile(path, "utf8")).trimStart();
    return text !== "" && !text.startsWith(`// ${SIGNATURE}`);
  } catch (error) {
    return !["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code!);
  }
}

export const types: Command = {
  usage: "types <sample>... [-o <module>]",
  summary: "Write the declarations that load JSON or XML samples",
  flags: {
    output: { value: "file", short: "o", help: "A .ts or .mjs file; by default, standard output" },
    binary: { value: "file", help: "The same value in binary, once for each sample" },
    js: { help: "Write JavaScript, whatever the output is called" },
    plain: { help: "Take the samples as an application's own JSON" },
    force: { help: "Write even if the check fails, or over a file of your own" },
    ...INPUT_FLAGS,
  },
  examples: [
    "types scene.json more.json -o scene.ts",
    "types scene.json --binary scene.bin -o scene.mjs",
  ],

  async run(args, context) {
    const output = args.text("output") ?? "-";
    const { format, isPlain = args.has("plain") || undefined } = args.format("from");
    const options = args.archiveOptions();
    const paths = [...args.files, ...args.all("binary")];
    if (args.files.length === 0) throw new UsageError("expected a sample");
    if (args.all("binary").length > args.files.length)
      throw new UsageError("each --binary needs a sample of its own");
    if (paths.filter((path) => path === "-").length > 1)
      throw new UsageError("standard input can be read only once");
    if (
      output !== "-" &&
      (!/\.(m?ts|m?js)$/.test(output) || paths.some((path) => resolve(path) === resolve(output)))
    )
      throw new UsageError(
        `expected a module to write, ending in .ts, .mts, .js or .mjs, found "${output}"`,
      );
    if (output !== "-" && !args.has("force") && (await isForeign(output)))
      throw new Failure(
        `${output}: it exists, and "cereal-ts types" did not write it; --force replaces it`,
      );

    const samples: InputFile[] = [];
    const binaries: InputFile[] = [];
    for (const path of args.files) samples.push(await readInput(path, format, context));
    for (const path of args.all("binary")) binaries.push(await readInput(path, undefined, context));
    const binary = samples.find((file) => !isText(file.format));
    if (binary)
      throw new Failure(
        `${binary.label}: expected JSON or XML; a binary file goes after --binary, beside the same value in text`,
      );

    const isTypeScript = !args.has("js") && !output.endsWith("js");
    const declared = withProgress(context, (report) =>
      declare({ samples, binaries, isPlain, isTypeScript, options, report }),
    );
    const { module, failure } = declared;
    if (failure && !args.has("force"))
      throw new Failure(`${failure.message}; nothing is written without --force`);
    await writeOutput(output, Buffer.from(module.text), false, context);
    if (failure) throw failure;

    for (const line of doubtsAboutCounts(declared)) note(context, line);
    if (binaries.length > 0) for (const line of doubtsAboutBinary(declared)) note(context, line);
  },
};
