// What the page of streams.mjs runs, and the types that its server shares.

import { binary, json, portableBinary, t, xml } from "cereal-ts";
import { decodeStream, encodeStream } from "cereal-ts/stream";

export const KINDS = {
  binary: [binary],
  oneArchive: [portableBinary, { oneArchive: true }],
  jsonLines: [json, { plain: true, indent: 0 }],
  xml: [xml],
};

export const Reading = t.struct({ sensor: t.ref(t.struct({ name: t.string })), heat: t.int32 });

export function encode(kind, values) {
  const [format, options] = KINDS[kind];
  return encodeStream(format, values, Reading, options);
}

/** Fetches readings, and asks for each next one only when it has the last. It leaves after `count`. */
export async function read(kind, count) {
  const [format, options] = KINDS[kind];
  const { body } = await fetch(`/readings?${kind}`);
  const readings = [];
  let error;
  try {
    for await (const reading of decodeStream(format, body, Reading, options)) {
      if (readings.push(reading) === count) break;
      await fetch("/next");
    }
  } catch ({ code, path }) {
    error = { code, path };
  }
  const sensors = new Set(readings.map(({ sensor }) => sensor)).size;
  return { readings, sensors, error, isLocked: body.locked };
}

export async function upload(kind, values) {
  const chunks = [];
  for await (const chunk of encode(kind, values)) chunks.push(chunk);
  return (await fetch(`/upload?${kind}`, { method: "POST", body: new Blob(chunks) })).json();
}
