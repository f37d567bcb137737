// One process may hold both builds, as when an ESM application uses a CommonJS library.

import * as esm from "cereal-ts";
import * as esmNode from "cereal-ts/node";
import { check, thrownBy } from "./module/check.js";
import * as esmModel from "./module/model.js";
/* eslint-disable @typescript-eslint/no-require-imports -- this is how ESM asks for the other copy */
import cjs = require("cereal-ts");
import cjsNode = require("cereal-ts/node");
import cjsModel = require("./commonjs/model.js");

check(esm.OutputArchive === cjs.OutputArchive, false);

// Each line compiles only if the two copies have the same types.
const point = { x: 1, y: 2 };
const sink: esm.MemorySink = new cjs.MemorySink();
const output: cjs.JSONOutputArchive = new esm.JSONOutputArchive(sink, { indent: 0 });
const Points: esm.Type<(typeof point)[]> = cjs.t.vector(esmModel.Point);
output.save("points", [point], Points).close();
check(sink.text(), '{"points":[{"x":1,"y":2}]}');

for (const [maker, model, user, files] of [
  [esm, esmModel, cjs, cjsNode],
  [cjs, cjsModel, esm, esmNode],
] as const) {
  const { Circle, Command, Point, Shapes, Unit } = model;
  const circle = Object.assign(new Circle(), { name: "sun", radius: 1.5 });

  // The version tag, the pointer ids and the polymorphic name appear once, whichever copy asks.
  const Mixed = user.t.struct({
    theirs: maker.t.shared(Shapes),
    ours: user.t.shared(Shapes),
    plain: Circle,
    commands: user.t.union("kind", { move: Point }),
    command: Command,
    unit: user.t.unique(maker.t.lazy(() => Unit)),
  });
  const move = { kind: "move", ...point } as const;
  const value = {
    theirs: circle,
    ours: circle,
    plain: circle,
    commands: move,
    command: move,
    unit: { health: 3 },
  };

  // Enough values to turn the types hot, so that generated code crosses over too.
  const values = Array.from({ length: 1000 }, () => value);
  const List = maker.t.vector(Mixed);
  const text = user.json.encode(values, List);
  check(text, maker.json.encode(values, List));
  check(text.match(/polymorphic_name|cereal_class_version/g)?.length, 3);

  for (const name of ["binary", "portableBinary", "json", "xml", "nameValue"] as const) {
    const path = `mixed-${name}`;
    files.saveFileSync(path, values, List, { format: maker[name] });
    const loaded = files.loadFileSync(path, List, { format: maker[name] });
    check(loaded, values);
    check([loaded[0].ours instanceof Circle, loaded[0].theirs === loaded[999].ours], [true, true]);
  }
  check(user.serializedSize(values, List), maker.binary.encode(values, List).length);

  const error = thrownBy(() => user.json.encode([{ x: 1, y: 0.5 }], user.t.vector(Point)));
  check(error instanceof maker.ArchiveError, true);
  check(error instanceof user.ArchiveError && [error.code, error.path], ["out_of_range", "[0].y"]);

  const Refusing = user.t.custom<null>({
    save() {
      throw new maker.ArchiveError("limit", "too much");
    },
    load: () => null,
  });
  const own = thrownBy(() => user.binary.encode(null, Refusing, { name: "root" }));
  check(own instanceof user.ArchiveError && [own.code, own.message], ["limit", "root: too much"]);
}
