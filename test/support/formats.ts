import * as cereal from "cereal-ts";

/** Each format with its two archive classes, for `describe.each(formats)("$name", …)`. */
export const formats = [
  { format: cereal.binary, Output: cereal.BinaryOutputArchive, Input: cereal.BinaryInputArchive },
  {
    format: cereal.portableBinary,
    Output: cereal.PortableBinaryOutputArchive,
    Input: cereal.PortableBinaryInputArchive,
  },
  { format: cereal.json, Output: cereal.JSONOutputArchive, Input: cereal.JSONInputArchive },
  { format: cereal.xml, Output: cereal.XMLOutputArchive, Input: cereal.XMLInputArchive },
  {
    format: cereal.nameValue,
    Output: cereal.NameValueOutputArchive,
    Input: cereal.NameValueInputArchive,
  },
].map((entry) => ({
  ...entry,
  name: entry.format.name,
  isText: !/binary/i.test(entry.format.name),
}));

export const textFormats = formats.filter((entry) => entry.isText);

export function roundTrip(format, value, type, options?) {
  return format.decode(format.encode(value, type, options), type, options);
}

/** Bytes from hex digits; white space between them is ignored. */
export function hex(digits) {
  return Uint8Array.from(Buffer.from(digits.replace(/\s/g, ""), "hex"));
}

/** The ArchiveError that `action` throws. Fails if it throws none, or something else. */
export function errorOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof cereal.ArchiveError) return error;
    throw error;
  }
  throw new Error("expected an ArchiveError, but nothing was thrown");
}

/** The bytes that `use` saves into an archive of the class `Output`. */
export function savedBy(Output, use, options?) {
  const sink = new cereal.MemorySink();
  const ar = new Output(sink, options);
  use(ar);
  ar.close();
  return sink.bytes();
}

/** The compact JSON that `use` saves. */
export function jsonSavedBy(use, options?) {
  const bytes = savedBy(cereal.JSONOutputArchive, use, { indent: 0, ...options });
  return Buffer.from(bytes).toString();
}

/** The compact JSON of a value, without the document around it. */
export function toJson(value, type, options?) {
  return jsonSavedBy((ar) => ar.save(null, value, type), options).slice('{"value0":'.length, -1);
}

/** The reverse of `toJson`. */
export function fromJson(text, type, options?) {
  return cereal.json.decode(`{"value0":${text}}`, type, options);
}

/** Checks the code of the ArchiveError that `action` throws, and a part of its message. */
export function expectError(action, code, text: string | RegExp = "") {
  const error = errorOf(action);
  expect({ code: error.code, message: error.message }).toEqual({
    code,
    message: typeof text === "string" ? expect.stringContaining(text) : expect.stringMatching(text),
  });
  return error;
}
