import { binary, json, nameValue, portableBinary, xml } from "cereal-ts";
import { join } from "node:path";
import { graph } from "./cases/graph";
import { types } from "./cases/types";
import { versions } from "./cases/versions";

export const folder = join(__dirname, "files");

const forms = {
  bin: { format: binary },
  pbin: { format: portableBinary },
  "big-endian.pbin": { format: portableBinary, options: { endianness: "big" } },
  json: { format: json },
  xml: { format: xml },
  nvp: { format: nameValue },
};

/** Every case in every form, by the name of its file. */
export const catalogue = new Map(
  Object.entries({ types, versions, graph }).flatMap(([name, golden]) =>
    Object.entries(forms).map(([extension, form]) => [
      `${name}.${extension}`,
      { ...golden, ...form },
    ]),
  ),
);
