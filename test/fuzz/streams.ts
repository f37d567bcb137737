import { ArchiveError } from "cereal-ts";
import { decodeStream } from "cereal-ts/stream";
import type { Sample } from "./corpus";
import type { Dice } from "./dice";
import { type Verdict, fault, isCrash, isSame } from "./judge";

export const STREAM_FORMAT_NAMES = ["binary", "portableBinary", "json", "xml"];

interface Outcome {
  values: unknown[];
  error?: unknown;
}

async function read({ format, type, options }: Sample, chunks: Uint8Array[]): Promise<Outcome> {
  const values: unknown[] = [];
  try {
    for await (const value of decodeStream(format as never, chunks, type, options))
      values.push(value);
    return { values };
  } catch (error) {
    return { values, error };
  }
}

function cutAtRandom(bytes: Uint8Array, dice: Dice): Uint8Array[] {
  // Each cut may cost a load, so a long input gets longer chunks.
  const longest = dice.pick([1, 4, 40]) * Math.ceil(bytes.length / 100);
  const chunks: Uint8Array[] = [];
  for (let at = 0; at < bytes.length;)
    chunks.push(bytes.subarray(at, (at += dice.below(longest + 1))));
  return chunks;
}

function described(error: unknown): string {
  return error instanceof ArchiveError ? `${error.code} ${error.offset} ${error}` : String(error);
}

/** What `decode` makes of the input, as a list of one; none if it is refused. */
function decoded({ format, type, options }: Sample, input: Uint8Array): unknown[] | undefined {
  try {
    return [format.decode(input, type, options)];
  } catch {
    return undefined;
  }
}

/**
 * A stream must agree with `decode` on an input that loads. Between two whole copies of the sample,
 * the input must give the same values and the same ArchiveError however the stream is cut.
 */
export async function judgeStream(given: Sample, input: Uint8Array, dice: Dice): Promise<Verdict> {
  const expected = decoded(given, input);
  const alone = expected && input.length > 0 && (await read(given, cutAtRandom(input, dice)));
  if (alone && !isSame(alone, { values: expected }))
    return fault(`a stream differs from decode: ${described(alone.error)}`);

  const options = {
    ...given.options,
    oneArchive: /binary/i.test(given.format.name) && dice.below(3) === 0,
    maxMessageSize: dice.pick([2 ** 26, 2 ** 26, 2 ** 16, given.bytes.length]),
  };
  const sample = { ...given, options };
  const bytes = Buffer.concat([
    given.bytes.subarray(0, dice.pick([0, Infinity])),
    input,
    given.bytes,
  ]);
  const whole = await read(sample, [bytes]);
  const cut = await read(sample, cutAtRandom(bytes, dice));
  // One sample has no fields, which leaves nothing to mark a value in one archive.
  const isEmptyType = described(whole.error).includes("takes no bytes");
  if (whole.error && isCrash(whole.error) && !isEmptyType)
    return fault(`a stream threw ${whole.error}`);
  if (described(cut.error) !== described(whole.error))
    return fault(`a cut stream threw ${described(cut.error)}, not ${described(whole.error)}`);
  if (!isSame(cut.values, whole.values)) return fault("a cut stream gives other values");
  return whole.error
    ? { outcome: "refused", code: (whole.error as ArchiveError).code }
    : { outcome: "loaded", value: whole.values };
}
