// Helpers that are generic over types or fields, as users write them.

import { type Type, json, t } from "cereal-ts";

export function unbox<K extends Type<string>>(type: K, text: string): t.Infer<K> {
  return json.decode(text, t.struct({ value: type })).value;
}

export function shape<F extends Record<string, Type<string>>>(
  fields: F,
): Type<{ -readonly [K in keyof F]: t.Infer<F[K]> }> {
  return t.struct(fields);
}

export const Upgraded = t.struct(
  { mode: t.literal("on", "off"), nick: t.maybe(t.string) },
  {
    version: 2,
    migrations: {
      0: t.migration({ isOn: t.bool }, (old) => ({ mode: old.isOn ? "on" : "off" })),
      1: t.migration({ nick: t.maybe(t.string) }, (old) => ({ ...old, mode: "on" })),
    },
  },
);

export const bare: t.Infer<typeof Upgraded> = { mode: "on" };

export function titled<T>(type: Type<T>, body: T): string {
  return json.encode({ body }, t.struct({ body: type, title: t.maybe(t.string) }));
}

export function upgraded<K extends Type<string>>(type: K) {
  return t.struct(
    { value: type, mode: t.literal("on", "off") },
    {
      version: 1,
      migrations: { 0: t.migration({ old: type }, ({ old }) => ({ value: old, mode: "on" })) },
    },
  );
}
