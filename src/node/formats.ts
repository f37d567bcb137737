import { BinaryInputArchive, PortableBinaryInputArchive } from "../archives/binary/input.js";
import { BinaryOutputArchive, PortableBinaryOutputArchive } from "../archives/binary/output.js";
import { JSONInputArchive } from "../archives/json/input.js";
import { JSONOutputArchive } from "../archives/json/output.js";
import { NameValueInputArchive } from "../archives/name-value/input.js";
import { NameValueOutputArchive } from "../archives/name-value/output.js";
import { XMLInputArchive } from "../archives/xml/input.js";
import { XMLOutputArchive } from "../archives/xml/output.js";
import { isObject, mismatch, misuse } from "../core/errors.js";
import type { FormatName } from "../core/format.js";
import type { InputArchive } from "../core/input-archive.js";
import type { Sink, Source } from "../core/io.js";
import type { InputOptions, OutputOptions } from "../core/options.js";
import type { OutputArchive } from "../core/output-archive.js";
import type { FileFormats, FormatChoice } from "./types.js";

export interface FileFormat<Extension = string> {
  readonly extension: Extension;
  readonly isText: boolean;
  readonly Output: new (sink: Sink, options?: OutputOptions) => OutputArchive<unknown>;
  readonly Input: new (input: Uint8Array | Source, options?: InputOptions) => InputArchive<unknown>;
}

const FORMATS: { [Name in FormatName]: FileFormat<FileFormats[Name]["extension"]> } = {
  binary: {
    extension: ".bin",
    isText: false,
    Output: BinaryOutputArchive,
    Input: BinaryInputArchive,
  },
  portableBinary: {
    extension: ".pbin",
    isText: false,
    Output: PortableBinaryOutputArchive,
    Input: PortableBinaryInputArchive,
  },
  json: { extension: ".json", isText: true, Output: JSONOutputArchive, Input: JSONInputArchive },
  xml: { extension: ".xml", isText: true, Output: XMLOutputArchive, Input: XMLInputArchive },
  nameValue: {
    extension: ".nvp",
    isText: true,
    Output: NameValueOutputArchive,
    Input: NameValueInputArchive,
  },
};

/** The chosen format, or else the one that the extension stands for. */
export function formatFor(path: string, choice: FormatChoice | undefined): FileFormat {
  if (choice !== undefined) {
    // By name, since the object may come from another copy of the package.
    const name = isObject(choice) ? choice.name : choice;
    if (Object.hasOwn(FORMATS, name)) return FORMATS[name];
    throw mismatch(`one of ${Object.keys(FORMATS).join(", ")} as format`, name ?? choice, "misuse");
  }
  const formats = Object.values(FORMATS);
  const format = formats.find(({ extension }) => path.toLowerCase().endsWith(extension));
  if (format) return format;
  const known = formats.map(({ extension }) => extension).join(", ");
  throw misuse(`cannot tell the format of ${path}; end its name in one of ${known}, or set format`);
}
