import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { evaluate } from "../../src/cli/check";
import { declare } from "../../src/cli/declare";
import { detectFormat } from "../../src/cli/formats";
import { run } from "../../src/cli/run";

/** Runs the command in this process. Only installed.mjs sees it import a module as Node does. */
export async function command(
  args: string[],
  { input = "" as string | Uint8Array, isTTY = false, env = {} } = {},
) {
  const [out, err]: Buffer[][] = [[], []];
  const code = await run(args, {
    stdin: Readable.from([Buffer.from(input)]),
    stdout: { isTTY, write: (data) => out.push(Buffer.from(data)) },
    stderr: { isTTY, write: (data) => err.push(Buffer.from(data)) },
    env,
    version: "1.2.3",
    importTypes: async (path) => evaluate({ javaScript: readFileSync(path, "utf8") }),
  });
  const bytes = Buffer.concat(out);
  return { code, bytes, stdout: bytes.toString(), stderr: Buffer.concat(err).toString() };
}

function files(contents: (string | Uint8Array)[], label: string) {
  return contents.map((content) => {
    const bytes = Buffer.from(content);
    return { label, bytes, format: detectFormat(label, bytes) };
  });
}

/** The outcome of `types` for these samples, whether it passes its check or not. */
export function attempt(samples, { binaries = [] as Uint8Array[], ...request } = {}) {
  return declare({
    samples: files([samples].flat(), "sample.json").map((file) => ({ ...file, label: "sample" })),
    binaries: files(binaries, "sample.bin"),
    isTypeScript: true,
    ...request,
  });
}

/** The module for these samples: its text, and what it exports. */
export function moduleFor(samples, request = {}) {
  const { module, failure, inDoubt } = attempt(samples, request);
  if (failure) throw new Error(`${failure.message}\n${module.text}`);
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  return { ...evaluate(module), text: module.text, inDoubt } as any;
}

/** JSON of these `[key, JSON]` entries, which may repeat a key. */
export function entries(...pairs: [string, unknown][]) {
  return `{${pairs.map(([key, value]) => `${JSON.stringify(key)}:${value}`)}}`;
}
