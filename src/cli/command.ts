// What the subcommands share: their flags, and how those are read.

import { parseArgs } from "node:util";
import type { FormatName } from "../core/format.js";
import { MAX_DEPTH } from "./depth.js";
import { UsageError, messageOf } from "./failure.js";
import { FORMATS } from "./formats.js";
import type { Terminal } from "./terminal.js";
import type { TypesModule } from "./types-module.js";

export interface Flag {
  /** What `--help` calls its value; none for a switch. */
  readonly value?: string;
  readonly short?: string;
  readonly help: string;
}

/** What the command needs of the process that it runs in. */
export interface Context extends Terminal {
  readonly version: string;
  importTypes(path: string): Promise<TypesModule>;
}

export interface Command {
  readonly usage: string;
  readonly summary: string;
  readonly flags: Readonly<Record<string, Flag>>;
  readonly examples: readonly string[];
  run(args: Arguments, context: Context): Promise<void>;
}

const FORMAT_NAMES = [...Object.keys(FORMATS), "plain"].join(", ");

export const INPUT_FLAGS: Record<string, Flag> = {
  from: { value: "format", help: FORMAT_NAMES },
  "string-encoding": { value: "label", help: "What strings hold, if not UTF-8, such as latin1" },
  "size-tag-bytes": { value: "4|8", help: "The width of size tags in binary" },
  "max-depth": { value: "n", help: `How deep nodes may nest; default ${MAX_DEPTH}` },
  "max-text-size": { value: "n", help: "The largest text input, in bytes" },
  "round-long-doubles": { help: "Round a long double that no number holds" },
};

export class Arguments {
  readonly files: string[];
  private readonly values: Record<string, (string | boolean)[] | undefined>;

  constructor(args: string[], flags: Command["flags"]) {
    const options = Object.entries(flags).map(([name, { value, short }]) => [
      name,
      { type: value ? "string" : "boolean", multiple: true, ...(short && { short }) },
    ]);
    try {
      const parsed = parseArgs({
        args,
        options: Object.fromEntries(options),
        allowPositionals: true,
      });
      this.files = parsed.positionals;
      this.values = parsed.values as never;
    } catch (error) {
      throw new UsageError(
        messageOf(error)
          .split(/\.\s/)[0]
          .replace(/^./, (first) => first.toLowerCase()),
      );
    }
  }

  has(name: string): boolean {
    return this.values[name] !== undefined;
  }

  all(name: string): string[] {
    return (this.values[name] ?? []).map(String);
  }

  text(name: string): string | undefined {
    return this.all(name).at(-1);
  }

  count(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined || /^\d+$/.test(text)) return text === undefined ? text : Number(text);
    throw new UsageError(`expected a whole number after --${name}, found "${text}"`);
  }

  /** The format after `--from` or `--to`. `isPlain` is set only for `json` and `plain`. */
  format(name: string): { format?: FormatName; isPlain?: boolean } {
    const text = this.text(name);
    if (text === undefined) return {};
    if (text === "plain" || text === "json") return { format: "json", isPlain: text === "plain" };
    if (Object.hasOwn(FORMATS, text)) return { format: text as FormatName };
    throw new UsageError(`expected one of ${FORMAT_NAMES} after --${name}, found "${text}"`);
  }

  /** The archives' options that `INPUT_FLAGS` stand for. */
  archiveOptions(): Record<string, string | number | boolean> {
    const options = {
      stringEncoding: this.text("string-encoding"),
      sizeTagBytes: this.count("size-tag-bytes"),
      maxDepth: this.count("max-depth"),
      maxTextSize: this.count("max-text-size"),
      roundLongDoubles: this.has("round-long-doubles") || undefined,
    };
    if (![undefined, 4, 8].includes(options.sizeTagBytes))
      throw new UsageError(`expected 4 or 8 after --size-tag-bytes, found ${options.sizeTagBytes}`);
    return Object.fromEntries(
      Object.entries(options).filter(([, value]) => value !== undefined),
    ) as never;
  }
}
