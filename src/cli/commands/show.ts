import { type Command, INPUT_FLAGS } from "../command.js";
import { sampleOf } from "../declare.js";
import { Failure, UsageError } from "../failure.js";
import { readInput } from "../files.js";
import { FORMATS, isText } from "../formats.js";
import { LoadFailure, loadValue, withFlags } from "../load.js";
import { type Documents, loadedDocuments, sampledDocuments } from "../show/documents.js";
import { treeOfSample } from "../show/from-items.js";
import { treeOfValue } from "../show/from-value.js";
import { partialLoad } from "../show/trace.js";
import { type Limits, type TreeNode, renderTree } from "../show/tree.js";
import { paintFor } from "../terminal.js";

const ITEMS = 10;
const DEPTH = 16;
// Each level is indented further, so the output grows with the square of the depth.
const MAX_LEVELS = 1600;

export const show: Command = {
  usage: "show <file> [--types <module>]",
  summary: "Print a file as a tree, with pointers and class names resolved",
  flags: {
    types: {
      value: "module",
      short: "t",
      help: "Load the file with these types; binary needs them",
    },
    items: { value: "n", help: `How many items of a list to show; default ${ITEMS}` },
    depth: { value: "n", help: `How many levels to show; default ${DEPTH}` },
    all: { help: "Cut nothing short" },
    "ignore-unknown": { help: "Pass over keys that the types do not read" },
    "one-archive": { help: "The binary file is many values in one archive" },
    ...INPUT_FLAGS,
  },
  examples: ["show scene.json", "show scene.bin --types scene.mjs", "show orders.jsonl --all"],

  async run(args, context) {
    if (args.files.length !== 1)
      throw new UsageError(`expected one file, found ${args.files.length}`);
    const limits: Limits = {
      items: args.count("items") ?? (args.has("all") ? Infinity : ITEMS),
      depth: Math.min(args.count("depth") ?? (args.has("all") ? Infinity : DEPTH), MAX_LEVELS),
    };
    const print = (tree: TreeNode, more?: Partial<Limits>): void =>
      void context.stdout.write(
        renderTree(tree, { ...limits, ...more }, paintFor(context.stdout, context)),
      );
    const file = await readInput(args.files[0], args.format("from").format, context);
    const printEach = ({ tree, failure }: Documents): void => {
      print(tree, { showsEnd: failure !== undefined });
      if (failure) throw new Failure(`${file.label}: ${failure.message}`);
    };
    const path = args.text("types");
    if (args.has("one-archive") && (path === undefined || isText(file.format)))
      throw new UsageError("--one-archive needs a binary file and --types");
    if (path === undefined) {
      try {
        return print(treeOfSample(sampleOf(file, args.archiveOptions()), limits));
      } catch (error) {
        const documents = sampledDocuments(file, args.archiveOptions(), limits);
        if (documents) return printEach(documents);
        throw error;
      }
    }

    const module = withFlags(await context.importTypes(path), args);
    if (args.has("one-archive")) return printEach(loadedDocuments(file, module, limits, true)!);
    let value: unknown;
    try {
      value = loadValue(file, module, context);
    } catch (error) {
      if (!(error instanceof LoadFailure)) throw error;
      const documents = loadedDocuments(file, module, limits, false);
      if (documents) return printEach(documents);
      const loaded = partialLoad(FORMATS[error.format], file.bytes, module);
      if (loaded !== undefined) print(treeOfValue(loaded, limits), { showsEnd: true });
      throw error;
    }
    print(treeOfValue(value, limits));
  },
};
