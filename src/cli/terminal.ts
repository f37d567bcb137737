// What the command reads and prints through.

export interface Output {
  write(data: string | Uint8Array): unknown;
  readonly isTTY?: boolean;
}

/** The part of `process` that the command uses. */
export interface Terminal {
  readonly stdin: AsyncIterable<Uint8Array>;
  readonly stdout: Output;
  readonly stderr: Output;
  readonly env: Readonly<Record<string, string | undefined>>;
}

/** Escapes whatever could move the cursor, end a comment, or hide or reorder text. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, (character) => {
    const code = character.codePointAt(0)!.toString(16).padStart(4, "0");
    const short = { "\n": "\\n", "\r": "\\r", "\t": "\\t" }[character];
    return short ?? (code.length > 4 ? `\\u{${code}}` : `\\u${code}`);
  });
}

const COLOURS = { faint: 90, red: 31, green: 32, yellow: 33, cyan: 36 };

export type Colour = keyof typeof COLOURS;
export type Paint = (colour: Colour, text: string) => string;

export function paintFor(output: Output, { env }: Terminal): Paint {
  const isColoured = output.isTTY && !env.NO_COLOR && env.TERM !== "dumb";
  return (colour, text) => (isColoured ? `\x1b[${COLOURS[colour]}m${text}\x1b[39m` : text);
}

/** A line on standard error that is not the result. */
export function note({ stderr }: Terminal, text: string): void {
  stderr.write(`${printable(text)}\n`);
}

/** Runs `work`. On a terminal, a line says meanwhile what it last reported. */
export function withProgress<T>(
  { stderr, env }: Terminal,
  work: (report: (status: string) => void) => T,
): T {
  let shown = "";
  const show = (status: string): void => {
    if (!stderr.isTTY || env.TERM === "dumb" || status === shown) return;
    stderr.write(`\r\x1b[K${printable((shown = status)).slice(0, 78)}`);
  };
  try {
    return work(show);
  } finally {
    show("");
  }
}
