// The files that get damaged: those that C++ wrote, and the golden files of every release.

import { type Format, type TypeLike, nameValue, t } from "cereal-ts";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { catalogue } from "../golden/catalogue";
import { carriageReturnXml, fixtures } from "../interop/cases";
import { ENDINGS, group } from "../interop/groups/group";

export interface Sample {
  name: string;
  format: Format<Uint8Array | string, object, object>;
  type: TypeLike<unknown>;
  options: object;
  bytes: Uint8Array;
}

export const FORMAT_NAMES = ["binary", "portableBinary", "json", "xml", "nameValue"];

/** Fixtures that we only read. */
const oneWay = [
  carriageReturnXml,
  group("negative-nan", { value: [t.float64] }),
  group("latin1", { text: [t.string] }),
  group("long-third", { values: [t.vector(t.longDouble)] }),
].flat();

function fromCpp(root: string): Sample[] {
  return [...fixtures, ...oneWay].map(({ name, format, type, options, path }) => ({
    name,
    format,
    type,
    options,
    bytes: readFileSync(join(root, path)),
  }));
}

/** C++ has no name = value archive, so the values of its JSON files stand in. */
function asNameValue(): Sample[] {
  return fixtures
    .filter(({ format }) => format === ENDINGS.json.format)
    .map(({ name, type, value, options }) => ({
      name: name.replace(/json$/, "nvp"),
      format: nameValue,
      type,
      options,
      bytes: Buffer.from(nameValue.encode(value, type, options)),
    }));
}

function golden(root: string): Sample[] {
  const folder = join(root, "test/golden/files");
  return readdirSync(folder).flatMap((release) =>
    readdirSync(join(folder, release)).map((file) => {
      const { format, type, options = {} } = catalogue.get(file);
      const bytes = readFileSync(join(folder, release, file));
      return { name: `${release}/${file}`, format, type, options, bytes };
    }),
  );
}

/** The samples in one format; `root` is the root of the repository. */
export function corpus(root: string, formatName: string): Sample[] {
  return [...fromCpp(root), ...asNameValue(), ...golden(root)].filter(
    ({ format, bytes }) => format.name === formatName && bytes.length > 0,
  );
}
