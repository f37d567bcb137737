// The command's input and output: a path, or `-` for the standard streams.

import { readFile } from "node:fs/promises";
import { getSystemErrorMap } from "node:util";
import type { FormatName } from "../core/format.js";
import { concat } from "../core/io.js";
import { gunzip, gzip } from "../node/gzip.js";
import { replaceFile } from "../node/whole-file.js";
import { Failure, about, messageOf } from "./failure.js";
import { detectFormat } from "./formats.js";
import type { Terminal } from "./terminal.js";

export interface InputFile {
  /** Its name, for messages. */
  readonly label: string;
  /** Expanded, if it was gzip. */
  readonly bytes: Uint8Array;
  readonly format: FormatName;
  /** The command line gave the format. */
  readonly isStated?: boolean;
}

/** Programs call both kinds of binary `.bin`. The portable one begins with its byte order. */
export function mayBePortable({ format, isStated, bytes }: InputFile): boolean {
  return format === "binary" && !isStated && bytes[0] <= 1;
}

async function readAll(path: string, { stdin }: Terminal): Promise<Uint8Array> {
  if (path !== "-") return readFile(path);
  const chunks: Uint8Array[] = [];
  for await (const chunk of stdin) chunks.push(chunk);
  return concat(chunks);
}

/** Without a `format`, the contents and the extension decide. */
export async function readInput(
  path: string,
  format: FormatName | undefined,
  terminal: Terminal,
): Promise<InputFile> {
  const label = path === "-" ? "standard input" : path;
  const stored = await readAll(path, terminal).catch((error: NodeJS.ErrnoException) => {
    throw new Failure(
      `${label}: ${getSystemErrorMap().get(error.errno!)?.[1] ?? messageOf(error)}`,
    );
  });
  // A binary file may begin with any bytes, so a name that says binary is believed.
  const isGzip =
    stored[0] === 0x1f && stored[1] === 0x8b && stored[2] === 8 && !/\.p?bin$/i.test(path);
  const bytes = isGzip || /\.gz$/i.test(path) ? about(label, () => gunzip(stored)) : stored;
  return {
    label,
    bytes,
    format: format ?? detectFormat(path, bytes),
    isStated: format !== undefined,
  };
}

export async function writeOutput(
  path: string,
  bytes: Uint8Array,
  isGzip: boolean,
  { stdout }: Terminal,
): Promise<void> {
  if (path === "-") stdout.write(isGzip ? gzip(bytes) : bytes);
  else await replaceFile(path, [bytes], { gzip: isGzip });
}
