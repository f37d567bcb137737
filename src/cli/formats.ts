// The formats as the command knows them: bytes in and bytes out.

import { binary, portableBinary } from "../archives/binary/index.js";
import { json } from "../archives/json/index.js";
import { nameValue } from "../archives/name-value/index.js";
import { xml } from "../archives/xml/index.js";
import {
  type FormatArchives,
  type FormatName,
  loadDocument,
  saveDocument,
} from "../core/format.js";
import { MemorySink } from "../core/io.js";
import type { TypeLike } from "../core/type.js";
import { formatFor } from "../node/formats.js";

export type TextFormatName = Exclude<FormatName, "binary" | "portableBinary">;

export interface ByteFormat extends FormatArchives<object, object> {
  load(bytes: Uint8Array, type: TypeLike<unknown>, options: object): unknown;
  /** Not `encode`, since text in a `stringEncoding` is no JavaScript string. */
  save(value: unknown, type: TypeLike<unknown>, options: object): Uint8Array;
}

export function onBytes(format: FormatArchives<object, object>): ByteFormat {
  return {
    ...format,
    load: (bytes, type, options) => loadDocument(new format.Input(bytes, options), type, options),
    save(value, type, options) {
      const sink = new MemorySink();
      saveDocument(new format.Output(sink, options), value, type, options);
      return sink.bytes();
    },
  };
}

export const FORMATS: Record<FormatName, ByteFormat> = {
  json: onBytes(json),
  xml: onBytes(xml),
  nameValue: onBytes(nameValue),
  binary: onBytes(binary),
  portableBinary: onBytes(portableBinary),
};

export function isText(name: FormatName): name is TextFormatName {
  return FORMATS[name].isText;
}

export function formatByExtension(path: string): FormatName | undefined {
  try {
    return formatFor(path, undefined).name as FormatName;
  } catch {
    return undefined;
  }
}

/** Programs give their files any extension, so the contents decide where they can. */
export function detectFormat(path: string, bytes: Uint8Array): FormatName {
  const named = /\.(jsonl|ndjson)(\.gz)?$/i.test(path) ? "json" : formatByExtension(path);
  const [a, b] = bytes;
  const hasMark = (a === 0xff && b === 0xfe) || (a === 0xfe && b === 0xff);
  const encoding = hasMark ? `utf-16${a === 0xff ? "le" : "be"}` : "utf-8";
  const head = new TextDecoder(encoding).decode(bytes.subarray(0, 256));
  // A size tag has zeros, and text has none.
  if (!head.includes("\0")) {
    if (/^\s*<[?!\w]/.test(head)) return "xml";
    if (/^\s*(\{\s*["}/]|\[\s*[[\]{"\d\-tfn]|\/[/*])/.test(head)) return "json";
    if (!named && /^(\s|#.*\n)*[\w.-]+ *=/.test(head)) return "nameValue";
    return named ?? (/^\s*[[{"]/.test(head) ? "json" : "binary");
  }
  return named && !isText(named) ? named : "binary";
}
