import { type Format, type TypeLike, binary, json, portableBinary, t, xml } from "cereal-ts";

/** The five files of a group, by their endings. */
export const ENDINGS = {
  bin: { format: binary },
  "le.pbin": { format: portableBinary },
  "be.pbin": { format: portableBinary, options: { endianness: "big" } },
  json: { format: json },
  xml: { format: xml },
};
export const BINARY = ["bin", "le.pbin", "be.pbin"];

/** One file that C++ wrote, and what it holds. */
export interface Fixture {
  name: string;
  /** From the root of the repository. */
  path: string;
  format: Format<Uint8Array | string, object, object>;
  type: TypeLike<unknown>;
  options: object;
  value: unknown;
  load(input: Uint8Array | string, moreOptions?: object): unknown;
  save(value: unknown): Buffer;
}

/** The files of one group. Each field is `[type, value]`, and they sit straight at the root. */
export function group(name, fields, { endings = Object.keys(ENDINGS), options = {} } = {}) {
  const column = (index) =>
    Object.fromEntries(Object.keys(fields).map((key) => [key, fields[key][index]]));
  return files(name, t.struct(column(0)), column(1), { endings, options });
}

/** Like `group`, for a root with hooks of its own. */
export function files(name, type, value, { endings = Object.keys(ENDINGS), options = {} } = {}) {
  return endings.map((ending): Fixture => {
    const { format, options: formatOptions } = ENDINGS[ending];
    const all = { inline: true, ...formatOptions, ...options };
    return {
      name: `${name}.${ending}`,
      path: `test/interop/fixtures/${name}.${ending}`,
      format,
      type,
      options: all,
      value,
      load: (input, moreOptions) => format.decode(input, type, { ...all, ...moreOptions }),
      save: (saved) => Buffer.from(format.encode(saved, type, all)),
    };
  });
}

/** An instance with these properties. */
export function make<T extends object>(Class: new () => T, properties: Partial<T>): T {
  return Object.assign(new Class(), properties);
}
