/** Whether a field of this name tells one object from another. */
export function isIdName(name: string): boolean {
  return /^_?(?:id|uuid|guid)_?$/i.test(name);
}

/** The usual names for the tag of a union, where no type says which field that is. */
export function isTagName(name: string): boolean {
  return ["kind", "type", "tag", "_tag", "__typename"].includes(name);
}
