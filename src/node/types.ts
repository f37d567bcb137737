import type {
  BinaryInputArchive,
  BinaryInputOptions,
  PortableBinaryInputArchive,
} from "../archives/binary/input.js";
import type {
  BinaryOutputArchive,
  PortableBinaryOutputArchive,
  PortableBinaryOutputOptions,
} from "../archives/binary/output.js";
import type { JSONInputArchive } from "../archives/json/input.js";
import type { JSONOutputArchive } from "../archives/json/output.js";
import type { NameValueInputArchive } from "../archives/name-value/input.js";
import type { NameValueOutputArchive } from "../archives/name-value/output.js";
import type { XMLInputArchive, XMLInputOptions } from "../archives/xml/input.js";
import type { XMLOutputArchive, XMLOutputOptions } from "../archives/xml/output.js";
import type { FormatName } from "../core/format.js";
import type { InputArchive } from "../core/input-archive.js";
import type { OutputArchive } from "../core/output-archive.js";

/** A path or a `file:` URL. The global `URL` type would need the typings of Node or the DOM. */
export type FilePath = string | { readonly href: string; readonly protocol: string };

/** A format such as `json`, or its name. */
export type FormatChoice = FormatName | { readonly name: FormatName };

export interface FormatOption<Choice = FormatChoice> {
  /** The format, such as `json` or "json". By default the file's extension decides. */
  format?: Choice;
}

/** The options of every output archive; those of XML include those of JSON. */
export interface FileOutputOptions extends PortableBinaryOutputOptions, XMLOutputOptions {}

/** The options of every input archive; those of XML include those of JSON. */
export interface FileInputOptions extends BinaryInputOptions, XMLInputOptions {}

export interface FileFormats {
  binary: { extension: ".bin"; output: BinaryOutputArchive; input: BinaryInputArchive };
  portableBinary: {
    extension: ".pbin";
    output: PortableBinaryOutputArchive;
    input: PortableBinaryInputArchive;
  };
  json: { extension: ".json"; output: JSONOutputArchive; input: JSONInputArchive };
  xml: { extension: ".xml"; output: XMLOutputArchive; input: XMLInputArchive };
  nameValue: { extension: ".nvp"; output: NameValueOutputArchive; input: NameValueInputArchive };
}

type NameByExtension<Path> = {
  [Name in FormatName]: Path extends `${string}${FileFormats[Name]["extension"]}` ? Name : never;
}[FormatName];

type NameByPath<Path> = Path extends unknown
  ? [NameByExtension<Path>] extends [never]
    ? FormatName
    : NameByExtension<Path>
  : never;

type NameOf<Path, Choice> = Choice extends FormatName
  ? Choice
  : Choice extends { readonly name: infer Name extends FormatName }
    ? Name
    : NameByPath<Path>;

/** The archive class that a literal format or extension stands for, or else the base class. */
export type OutputFor<Path, Choice> =
  FormatName extends NameOf<Path, Choice>
    ? OutputArchive
    : FileFormats[NameOf<Path, Choice>]["output"];

/** As `OutputFor`. */
export type InputFor<Path, Choice> =
  FormatName extends NameOf<Path, Choice>
    ? InputArchive
    : FileFormats[NameOf<Path, Choice>]["input"];
