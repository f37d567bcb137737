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
import type { JSONInputArchive, JSONInputOptions } from "../archives/json/input.js";
import type { JSONOutputArchive, JSONOutputOptions } from "../archives/json/output.js";
import type { NameValueInputArchive } from "../archives/name-value/input.js";
import type { NameValueOutputArchive } from "../archives/name-value/output.js";
import type { XMLInputArchive, XMLInputOptions } from "../archives/xml/input.js";
import type { XMLOutputArchive, XMLOutputOptions } from "../archives/xml/output.js";
import type { FormatArchives, FormatName } from "../core/format.js";
import type { InputArchive } from "../core/input-archive.js";
import type { OutputArchive } from "../core/output-archive.js";

/** A path or a `file:` URL. The global `URL` type would need the typings of Node or the DOM. */
export type FilePath = string | { readonly href: string; readonly protocol: string };

/** A format such as `json` or one from `defineFormat`, or the name of a built-in one. */
export type FormatChoice =
  FormatName | { readonly name: FormatName } | FormatArchives<never, never>;

export interface FormatOption<Choice = FormatChoice> {
  /** The format, such as `json` or "json". By default the file's extension decides. */
  format?: Choice;
}

export interface GzipOption {
  /** Whether the file is compressed with gzip. Default: whether its name ends in `.gz`. */
  gzip?: boolean;
}

export interface GunzipOptions extends GzipOption {
  /** The most bytes that gzip input may expand to. Default 256 MiB. */
  maxExpandedSize?: number;
}

/** The options of every built-in output archive. */
export interface FileOutputOptions
  extends
    PortableBinaryOutputOptions,
    XMLOutputOptions,
    Pick<JSONOutputOptions, "plain">,
    GzipOption {}

/** The options of every built-in input archive. */
export interface FileInputOptions
  extends BinaryInputOptions, XMLInputOptions, JSONInputOptions, GunzipOptions {}

/** Those options, or the ones that the chosen format declares. */
export type OutputOptionsFor<Choice> = FormatOption<Choice> &
  (
    FileOutputOptions | (Choice extends FormatArchives<infer Own, never> ? Own & GzipOption : never)
  );

/** As `OutputOptionsFor`. */
export type InputOptionsFor<Choice> = FormatOption<Choice> &
  (
    | FileInputOptions
    | (Choice extends FormatArchives<never, infer Own> ? Own & GunzipOptions : never)
  );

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
  [Name in FormatName]: Path extends `${string}${FileFormats[Name]["extension"]}${"" | ".gz"}`
    ? Name
    : never;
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
    : Choice extends object
      ? FormatName
      : NameByPath<Path>;

type BuiltIn<
  Name extends FormatName,
  Side extends "output" | "input",
  Base,
> = FormatName extends Name ? Base : FileFormats[Name][Side];

/** The class that a constructor makes, unless its type says no more than the base class does. */
type MadeBy<Constructor, Base> = Constructor extends new (...args: never) => infer Made
  ? Base extends Made
    ? never
    : Made
  : never;

type OrElse<First, Second> = [First] extends [never] ? Second : First;

/** The archive class that a format or a literal extension stands for, or else the base class. */
export type OutputFor<Path, Choice> = OrElse<
  [Choice] extends [{ Output: infer Output }] ? MadeBy<Output, OutputArchive<unknown>> : never,
  BuiltIn<NameOf<Path, Choice>, "output", OutputArchive>
>;

/** As `OutputFor`. */
export type InputFor<Path, Choice> = OrElse<
  [Choice] extends [{ Input: infer Input }] ? MadeBy<Input, InputArchive<unknown>> : never,
  BuiltIn<NameOf<Path, Choice>, "input", InputArchive>
>;
