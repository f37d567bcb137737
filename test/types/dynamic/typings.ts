// Compiled by typings.test.ts.

import { type Archive, json, t } from "cereal-ts";
import * as v from "valibot";
import { z } from "zod";
import { infers } from "../typings/exact";

class Player {
  hp = 0;
  serialize(ar: Archive) {
    ar.fields(this, { hp: t.uint8 });
  }
}
class HttpError extends Error {
  constructor(readonly status: number) {
    super();
  }
}
class Bare {
  id = 0;
}
interface State {
  players: Player[];
  name?: string;
}

infers(t.dynamic()).is<unknown>();
infers(t.dynamic<State>()).is<State>();
infers(t.dynamic<State>({ Player, HttpError })).is<State>();
infers(t.struct({ extra: t.dynamic() })).is<{ extra: unknown }>();
t.dynamic({ Bare: t.external(Bare, { serialize() {} }) });
json.encode(new Map([[1, 2n]]), t.dynamic());
// @ts-expect-error: it has no hooks
t.dynamic({ Bare });
// @ts-expect-error: not a State
json.encode({ players: 1 }, t.dynamic<State>());

const Zod = t.schema(z.object({ volume: z.number().default(5), at: z.coerce.date().optional() }));
infers(Zod).is<{ volume: number; at?: Date | undefined }>();
infers(t.schema(v.object({ volume: v.optional(v.number(), 5) }))).is<{ volume: number }>();
infers(t.vector(t.schema(z.enum(["a", "b"])))).is<("a" | "b")[]>();
// @ts-expect-error: the output has every default
json.encode({}, Zod);
// @ts-expect-error: not a schema
t.schema(t.string);
