// What else an application serializes. Every process does this first, so that no library is timed
// with inline caches that have only ever seen one type or one format.

import { binary, json, nameValue, portableBinary, t, xml } from "cereal-ts";
import {
  avro,
  avroArray,
  avroRecord,
  cborX,
  deValue,
  ours,
  packr,
  superJson,
} from "./peers/index.mjs";

const settings = {
  theme: "dark",
  zoom: 1.25,
  window: { width: 800, open: true },
  recent: ["a", "é"],
};
const Settings = t.struct({
  theme: t.string,
  zoom: t.float64,
  window: t.struct({ width: t.uint16, open: t.bool }),
  recent: t.vector(t.string),
});
const AVRO = avroRecord("Settings", {
  theme: "string",
  zoom: "double",
  window: avroRecord("Window", { width: "int", open: "boolean" }),
  recent: avroArray("string"),
});

class Task {
  title = "paint";
  due = new Date(0);
  parent = null;

  serialize(ar) {
    ar.fields(this, { title: t.string, due: t.date, parent: t.shared(Task) });
  }
}

export function runApplication() {
  const task = Object.assign(new Task(), { parent: new Task() });
  const uses = [
    ...[binary, portableBinary, json, xml, nameValue].flatMap((format) => [
      [ours(format, Settings), settings],
      [ours(format, Task), task],
    ]),
    ...[binary, json].map((format) => [ours(format, t.dynamic()), settings]),
    ...[avro(AVRO), packr(), cborX(), superJson, deValue].map((peer) => [peer, settings]),
  ];
  for (let round = 0; round < 300; round++)
    for (const [{ save, load }, value] of uses) load(save(value));
}
