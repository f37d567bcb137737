import { type Command, INPUT_FLAGS } from "../command.js";
import { sampleOf } from "../declare.js";
import { UsageError } from "../failure.js";
import { readInput } from "../files.js";
import { FORMATS } from "../formats.js";
import { LoadFailure, loadValue, withFlags } from "../load.js";
import { hasKeys } from "../sample/item.js";
import { treeOfItem } from "../show/from-items.js";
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
    ...INPUT_FLAGS,
  },
  examples: ["show scene.json", "show scene.bin --types scene.mjs"],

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
    const path = args.text("types");
    if (path === undefined) {
      const { root } = sampleOf(file, args.archiveOptions());
      return print(treeOfItem(hasKeys(root, "value0") ? root.children[0] : root, limits));
    }

    const module = withFlags(await context.importTypes(path), args);
    let value: unknown;
    try {
      value = loadValue(file, module, context);
    } catch (error) {
      if (!(error instanceof LoadFailure)) throw error;
      const loaded = partialLoad(FORMATS[error.format], file.bytes, module);
      if (loaded !== undefined) print(treeOfValue(loaded, limits), { showsEnd: true });
      throw error;
    }
    print(treeOfValue(value, limits));
  },
};
