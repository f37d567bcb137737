import {
  ArchiveError,
  JSONOutputArchive,
  MemorySink,
  XMLInputArchive,
  binary,
  t,
  xml,
} from "cereal-ts";
import {
  fileStorage,
  loadFile,
  loadFileSync,
  openInput,
  openOutput,
  saveFile,
} from "cereal-ts/node";
import { openStore } from "cereal-ts/store";
import { assertRoundTrip } from "cereal-ts/testing";
import * as types from "cereal-ts/types";
import { check, thrownBy } from "./check.js";
import { ListInputArchive, ListOutputArchive } from "./list-archive.js";
import { Circle, Command, Point, Scene } from "./model.js";

const point: t.Infer<typeof Point> = { x: 1, y: -2 };
check([...binary.encode(point, Point)], [1, 0, 0, 0, 254, 255, 255, 255]);

check([types.int32 === t.int32, Object.keys(types).sort()], [true, Object.keys(t).sort()]);

const sink = new MemorySink();
{
  using ar = new JSONOutputArchive(sink, { indent: 0 });
  ar.save("point", point, Point).save("command", { kind: "say", text: "hi" }, Command);
}
check(sink.text(), '{"point":{"x":1,"y":-2},"command":{"kind":"say","text":"hi"}}');

{
  using ar = new XMLInputArchive("<cereal><at><y>-2</y><x>1</x></at></cereal>");
  check(ar.load("at", Point), point);
}

const circle = new Circle();
const { shapes } = xml.decode(xml.encode({ shapes: [circle, circle], last: null }, Scene), Scene);
check([shapes[0] instanceof Circle, shapes[0] === shapes[1]], [true, true]);

{
  using output = new ListOutputArchive();
  check(output.save(null, [point], t.vector(Point)).list, [1, 1, -2]);
  using input = new ListInputArchive([1, 1, -2]);
  check(input.load(null, t.vector(Point)), [point]);
}

// @ts-expect-error -- a field of the wrong type
const error = thrownBy(() => binary.encode({ x: 1, y: "2" }, Point));
check(error instanceof ArchiveError && [error.code, error.path], ["wrong_type", "y"]);

{
  using ar = openOutput("point.bin");
  ar.save(null, point, Point);
}
{
  using ar = openInput("point.bin");
  check(ar.load(null, Point), point);
}
// @ts-expect-error -- a misspelt field
check(loadFileSync("point.bin", Point).z, undefined);

{
  // The entries share one copy of the archives.
  using ar = openOutput("point.json.gz");
  check([ar instanceof JSONOutputArchive, ar.constructor.name], [true, "JSONOutputArchive"]);
}

assertRoundTrip(circle, Circle);

// CommonJS has no top-level await; a rejection fails the process all the same.
void saveFile("point.json", point, Point).then(async () => {
  check((await loadFile("point.json", Point)).y, -2);
  {
    await using store = await openStore(fileStorage("."), "state.bin.gz", Point, {
      initial: () => point,
    });
    store.set({ x: 3, y: 4 });
  }
  check(await loadFile("state.bin.gz", Point), { x: 3, y: 4 });
});
