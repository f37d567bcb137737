import type { StructDescription } from "../../../core/description.js";
import type { UnknownType } from "../../../core/type.js";

const MAX_FIELDS = 64;
const MAX_LEVELS = 16;

/** A key that JSON writes as it is. */
export function isSimpleKey(name: string): boolean {
  return /^[ !#-[\]-~]*$/.test(name) && !(name in {});
}

/** Four characters of ASCII as a little-endian number, with zeros past the end. */
export function wordAt(text: string, index: number): number {
  const code = (offset: number): number => text.charCodeAt(index + offset) << (8 * offset);
  return code(0) | code(1) | code(2) | code(3);
}

/** A field's type without a `t.maybe` around it, and whether there was one. */
export function fieldType(type: UnknownType): [UnknownType, isMaybe: boolean] {
  return type.description.kind === "maybe" ? [type.description.inner, true] : [type, false];
}

function isPlainStruct({ fields, version }: StructDescription, levels: number): boolean {
  const entries = Object.entries(fields);
  if (version !== undefined || entries.length === 0 || entries.length > MAX_FIELDS) return false;
  return entries.every(
    ([name, type]) => isSimpleKey(name) && isPlainData(fieldType(type)[0], levels),
  );
}

/** Whether a type has no hooks and shares nothing, so that the archive can follow a failed try. */
export function isPlainData({ description: it }: UnknownType, levels = MAX_LEVELS): boolean {
  switch (it.kind) {
    case "bool":
    case "string":
    case "integer":
    case "float":
      return true;
    case "choice":
      return it.stored?.description.kind === "string";
    case "nullable":
    case "withDefault":
      return isPlainData(it.inner, levels);
    case "vector":
      return levels > 0 && isPlainData(it.element, levels - 1);
    case "struct":
      return levels > 0 && isPlainStruct(it, levels - 1);
    default:
      return false;
  }
}
