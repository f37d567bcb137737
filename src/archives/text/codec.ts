import { misuse } from "../../core/errors.js";
import { type StringCodec, stringCodec } from "../bytes/string-encoding.js";

/** The codec of `stringEncoding` in a text format, whose own names and numbers are ASCII. */
export function textCodec(label: string | undefined): StringCodec | undefined {
  const codec = stringCodec(label);
  if (!codec?.name.startsWith("utf-16")) return codec;
  throw misuse("in text, stringEncoding cannot be UTF-16; a file in UTF-16 loads without it");
}
