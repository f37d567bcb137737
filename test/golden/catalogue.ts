import { binary, json, nameValue, portableBinary, xml } from "cereal-ts";
import { join } from "node:path";
import { dynamic } from "./cases/dynamic";
import { graph } from "./cases/graph";
import { deep, shapes } from "./cases/shapes";
import { types } from "./cases/types";
import { versions } from "./cases/versions";

export const folder = join(__dirname, "files");

const forms = {
  bin: { format: binary },
  pbin: { format: portableBinary },
  "big-endian.pbin": { format: portableBinary, options: { endianness: "big" } },
  json: { format: json },
  "plain.json": { format: json, options: { plain: true }, loadOptions: { plain: true } },
  "store.json": {
    format: json,
    options: { plain: true, deepGraphs: true, tagsEveryInstance: true },
    loadOptions: { plain: true },
  },
  xml: { format: xml },
  nvp: { format: nameValue },
};

/** Every case in every form, by the name of its file. */
export const catalogue = new Map(
  Object.entries({ types, versions, graph, shapes, deep, dynamic }).flatMap(([name, golden]) =>
    Object.entries(forms).map(([extension, form]) => [
      `${name}.${extension}`,
      { ...golden, ...form, options: { ...golden.options, ...form.options } },
    ]),
  ),
);
