import { type Archive, ArchiveError, t } from "cereal-ts";
import { decodeStream, encodeStream } from "cereal-ts/stream";
import { isDeepStrictEqual } from "node:util";

export const bytesOf = (text: string) => new TextEncoder().encode(text);
export const joined = (chunks: Uint8Array[]) => Uint8Array.from(Buffer.concat(chunks));

export async function all<T>(items: AsyncIterable<T>): Promise<T[]> {
  const list: T[] = [];
  for await (const item of items) list.push(item);
  return list;
}

export function* inChunks(bytes: Uint8Array, size: number) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** The bytes of each value. The first has those that come before it too. */
export async function encodeEach(format, values: unknown[], type, options?) {
  const chunks: Uint8Array[] = await all(encodeStream(format, values, type, options));
  return [joined(chunks.splice(0, 1 + chunks.length - values.length)), ...chunks];
}

/** The values of a stream, and the error that ended it. */
export async function outcome(format, chunks, type, options?) {
  const values: unknown[] = [];
  try {
    for await (const value of decodeStream(format, chunks, type, options)) values.push(value);
    return { values };
  } catch (error) {
    if (!(error instanceof ArchiveError)) throw error;
    const { code, path, offset, line, column, message } = error;
    return { values, error: { code, path, offset, line, column, message } };
  }
}

/** The outcome, which must be the same in one chunk, in single bytes, and cut in two anywhere. */
export async function atEveryCut(format, input: string | Uint8Array, type, options?) {
  const bytes = typeof input === "string" ? bytesOf(input) : input;
  const whole = await outcome(format, [bytes], type, options);
  expect(await outcome(format, inChunks(bytes, 1), type, options)).toEqual(whole);
  for (let cut = 0; cut < bytes.length; cut++) {
    const halves = [bytes.subarray(0, cut), bytes.subarray(cut)];
    const result = await outcome(format, halves, type, options);
    if (!isDeepStrictEqual(result, whole)) expect({ cut, ...result }).toEqual({ cut, ...whole });
  }
  return whole;
}

/** Gives these chunks, and then neither more nor an end, like a peer that waits for an answer. */
export async function* thenSilence(chunks: Iterable<Uint8Array>) {
  yield* chunks;
  await new Promise(() => {});
}

export abstract class Shape {}

export class Circle extends Shape {
  static classVersion = 3;

  constructor(public radius = 0) {
    super();
  }

  serialize(ar: Archive): void {
    ar.fields(this, { radius: t.uint8 });
  }
}

export const AnyShape = t.shared(t.polymorphic(Shape, { Circle }, { abstract: true }));
