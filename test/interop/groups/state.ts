import { t } from "cereal-ts";
import { BINARY, group } from "./group";

const figure = t.union("kind", { dot: t.struct({}), square: t.struct({ side: t.float64 }) });

export const state = [
  group("state", {
    withDefault: [t.withDefault(t.int32, 1), 7],
    literal: [t.literal("light", "dark"), "dark"],
  }),

  group(
    "state-standard",
    {
      present: [t.nullable(t.int32), 1],
      absent: [t.nullable(t.int32), null],
      record: [t.record(t.int32), { "a b": 1, toString: 2 }],
    },
    { endings: [...BINARY, "xml"] },
  ),

  group(
    "state-binary",
    {
      union: [t.vector(figure), [{ kind: "square", side: 2 }, { kind: "dot" }]],
      date: [t.date, new Date("2023-11-14T22:13:20.123Z")],
      bytes: [t.bytes, Uint8Array.of(0, 128, 255)],
    },
    { endings: BINARY },
  ),
];
