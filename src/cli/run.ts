// Chooses the subcommand, and turns its outcome into an exit code.

import { Arguments, type Command, type Context, type Flag } from "./command.js";
import { convert } from "./commands/convert.js";
import { show } from "./commands/show.js";
import { types } from "./commands/types.js";
import { Failure, UsageError, messageOf } from "./failure.js";
import { paintFor, printable } from "./terminal.js";

const COMMANDS = new Map(Object.entries({ show, types, convert }));
const HELP: Flag = { short: "h", help: "Print this help" };
const VERSION: Flag = { short: "v", help: "Print the version" };
const CLOSING = `A file may be gzipped, or - for standard input or output.
Exits with 1 if a file is refused, and 2 for a mistake in the command line.
`;

function table(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}

function helpOn(
  usage: string,
  body: string,
  flags: Command["flags"],
  examples: readonly string[],
): string {
  const options = Object.entries(flags).map(([name, { short, value, help }]): [string, string] => [
    `${short ? `-${short}, ` : ""}--${name}${value ? ` <${value}>` : ""}`,
    help,
  ]);
  const lines = examples.map((example) => `  cereal-ts ${example}`).join("\n");
  return [
    `Usage: cereal-ts ${usage}`,
    body,
    `Options:\n${table(options)}`,
    `Examples:\n${lines}`,
    CLOSING,
  ].join("\n\n");
}

function overview(): string {
  const commands = [...COMMANDS];
  return helpOn(
    "<command> [options]",
    `Commands:\n${table(commands.map(([name, { summary }]) => [name, summary]))}`,
    { help: { ...HELP, help: "Print this help, or that of a command" }, version: VERSION },
    commands.flatMap(([, { examples }]) => examples),
  );
}

async function dispatch([name, ...rest]: string[], context: Context): Promise<unknown> {
  const { stdout } = context;
  if (name === "help" && rest.length > 0) return dispatch([rest[0], "--help"], context);
  if (["help", "--help", "-h"].includes(name)) return stdout.write(overview());
  if (["--version", "-v"].includes(name)) return stdout.write(`${context.version}\n`);
  const command = COMMANDS.get(name);
  if (!command) throw new UsageError(`expected show, types or convert, found "${name}"`);
  const flags = { ...command.flags, help: HELP };
  const args = new Arguments(rest, flags);
  if (args.has("help"))
    return stdout.write(helpOn(command.usage, `${command.summary}.`, flags, command.examples));
  return command.run(args, context);
}

/** The library's errors name its options, which a user of the command knows as flags. */
function flagHint(message: string, { flags }: Command): string {
  const words = new Set(message.split(/\W+/));
  const optionOf = (flag: string): string =>
    flag.replace(/-(.)/g, (_, first: string) => first.toUpperCase());
  const named = Object.keys(flags)
    .filter((flag) => flag.includes("-") && words.has(optionOf(flag)))
    .map((flag) => `--${flag}`);
  if (named.length === 0) return "";
  return `; the ${named.length > 1 ? "flags are" : "flag is"} ${named.join(" and ")}`;
}

export async function run(args: string[], context: Context): Promise<number> {
  const { stderr } = context;
  if (args.length === 0) return (stderr.write(overview()), 2);
  try {
    await dispatch(args, context);
    return 0;
  } catch (thrown) {
    const command = COMMANDS.get(args[0]);
    let message = messageOf(thrown);
    if (thrown instanceof UsageError)
      message += `; see cereal-ts ${command ? `${args[0]} ` : ""}--help`;
    else if (command) message += flagHint(message, command);
    stderr.write(`${paintFor(stderr, context)("red", "cereal-ts:")} ${printable(message)}\n`);
    return thrown instanceof Failure ? thrown.exitCode : 1;
  }
}
