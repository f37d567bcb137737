// Field names by which applications say which thing an object is.

export { isIdName } from "../edit/id-name.js";

/** The usual names for the tag of a union, where no type says which field that is. */
export function isTagName(name: string): boolean {
  return ["kind", "type", "tag", "_tag", "__typename"].includes(name);
}
