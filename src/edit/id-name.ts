/** Whether a field of this name tells one object from another. */
export function isIdName(name: string): boolean {
  return /^_?(?:id|uuid|guid)_?$/i.test(name);
}
