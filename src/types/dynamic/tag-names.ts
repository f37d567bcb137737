import { isObject } from "../../core/errors.js";

// A recursive schema may make new parts each time that it is asked.
const MOST_PARTS = 10_000;

/**
 * The tags of the discriminated unions in a schema. Standard Schema does not describe a schema, so this
 * looks through its objects for the way that zod and valibot each declare one.
 */
export function tagNamesIn(schema: object): string[] {
  const names = new Set<unknown>();
  const parts = new Set<unknown>([schema]);
  for (const part of parts as Set<Record<string, unknown>>) {
    names.add(part.type === "variant" ? part.key : part.discriminator);
    if (parts.size > MOST_PARTS) continue;
    for (const key of Object.keys(part)) {
      // zod makes a new default each time that this is read.
      if (key === "defaultValue") continue;
      try {
        const value = part[key];
        const isThunk = typeof value === "function" && (key === "shape" || key === "getter");
        const inner: unknown = isThunk ? value() : value;
        if (isObject(inner)) parts.add(inner);
      } catch {
        // A lazy schema of valibot may need its input.
      }
    }
  }
  return [...names].filter((name) => typeof name === "string");
}
