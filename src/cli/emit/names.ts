// Identifiers for what the samples name.

import { isIdentifier } from "./syntax.js";

// What the module itself uses, and the globals that a reader would least expect to be hidden.
const RESERVED =
  "Root Archive Box Type Unknown Array Boolean Date Error Function Infinity JSON Map Math NaN Number Object Promise Record RegExp Set String Symbol Uint8Array";
const LONGEST_NAME = 36;

function wordsOf(text: string): string[] {
  return text.split(/[^\p{L}\p{Nd}]+/u).filter((word) => isIdentifier(`_${word}`) && word !== "");
}

/** The last part of a C++ name, such as `geo::Circle<int>` or the mangled `N3geo6CircleE`. */
function unqualified(name: string): string {
  if (/^N(\d+\w+)E$/.test(name)) {
    let part = name;
    for (let rest = name.slice(1), size; (size = /^\d+/.exec(rest)?.[0]);) {
      part = rest.slice(size.length, size.length + Number(size));
      rest = rest.slice(size.length + part.length);
    }
    return part;
  }
  return name.replace(/\w+::|^(class |struct |\d+(?=[A-Z]))/g, "").replace(/^(m_|m(?=[A-Z]))/, "");
}

export function pascalCase(hint: string): string {
  const words = wordsOf(unqualified(hint)).map((word) => word[0].toUpperCase() + word.slice(1));
  const name = words.join("").slice(0, LONGEST_NAME);
  // Keywords and the module's own variables begin in lower case.
  return /^\p{Lu}/u.test(name) && isIdentifier(name)
    ? name
    : `Item${isIdentifier(`_${name}`) ? name : ""}`;
}

/** The key itself where that is an identifier. */
export function propertyName(key: string): string {
  if (isIdentifier(key)) return key;
  const [first = "", ...rest] = wordsOf(key);
  const name = first + rest.map((word) => word[0].toUpperCase() + word.slice(1)).join("");
  return isIdentifier(name) ? name : `field${isIdentifier(`_${name}`) ? name : ""}`;
}

export function isReserved(name: string): boolean {
  return RESERVED.split(" ").includes(name);
}

/** Hands out each name once. */
export class Scope {
  private readonly taken: Set<string>;

  constructor(reserved: Iterable<string> = RESERVED.split(" ")) {
    this.taken = new Set(reserved);
  }

  /** The first of the names that is free, or else the last with a number. */
  claim(...names: string[]): string {
    let name = names.find((each) => !this.taken.has(each));
    for (let number = 2; name === undefined || this.taken.has(name); number++)
      name = `${names[0]}${/\d$/.test(names[0]) ? "_" : ""}${number}`;
    this.taken.add(name);
    return name;
  }
}
