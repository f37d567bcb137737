// Identifiers for what the samples name.

import { isIdentifier } from "./syntax.js";

const LONGEST_NAME = 36;

function wordsOf(text: string): string[] {
  return text.split(/[^\p{L}\p{Nd}]+/u).filter((word) => isIdentifier(`_${word}`) && word !== "");
}

/** The namespaces and then the class, from `geo::Circle<int>` or the mangled `N3geo6CircleE`. */
function pathOf(name: string): string[] {
  if (/^N\d+\w+E$/.test(name)) {
    const path: string[] = [];
    for (let rest = name.slice(1), size; (size = /^\d+/.exec(rest)?.[0]);) {
      path.push(rest.slice(size.length, size.length + Number(size)));
      rest = rest.slice(size.length + Number(size));
    }
    return path;
  }
  const bare = name.replace(/^(class |struct |\d+(?=[A-Z]))/, "");
  const [namespaces] = /^([^<]*::)?/.exec(bare)!;
  return [...namespaces.split("::").slice(0, -1), bare.slice(namespaces.length)];
}

function capitalized(text: string): string {
  return wordsOf(text)
    .map((word) => word[0].toUpperCase() + word.slice(1))
    .join("");
}

/** Keywords and the module's own variables begin in lower case, so a type's name must not. */
function typeName(name: string): string {
  if (/^\p{Lu}/u.test(name) && isIdentifier(name)) return name;
  return `Item${isIdentifier(`_${name}`) ? name : ""}`;
}

/**
 * The names that a key or a C++ class could have, the shortest first. `app::net::Link<geo::Point>`
 * gives `LinkPoint`, `NetLinkPoint`, `AppNetLinkPoint` and `AppNetLinkGeoPoint`.
 */
export function namesFor(source: string): string[] {
  const path = pathOf(source);
  const own = path.pop()!.replace(/^(m_|m(?=[A-Z]))/, "");
  const names = [capitalized(own.replace(/\w+::/g, "")).slice(0, LONGEST_NAME)];
  for (const namespace of path.toReversed()) names.push(capitalized(namespace) + names.at(-1));
  if (own.includes("::")) names.push(capitalized([...path, own].join(" ")));
  return names.map(typeName);
}

/** The key itself where that is an identifier. */
export function propertyName(key: string): string {
  if (isIdentifier(key)) return key;
  const [first = "", ...rest] = wordsOf(key);
  const name = first + rest.map((word) => word[0].toUpperCase() + word.slice(1)).join("");
  return isIdentifier(name) ? name : `field${isIdentifier(`_${name}`) ? name : ""}`;
}

/** Hands out each name once. */
export class Scope {
  private readonly taken: Set<string>;

  constructor(reserved: Iterable<string> = []) {
    this.taken = new Set(reserved);
  }

  /** The first of the names that is free, or else the first with a number. */
  claim(...names: string[]): string {
    let name = names.find((each) => !this.taken.has(each));
    for (let number = 2; name === undefined || this.taken.has(name); number++)
      name = `${names[0]}${/\d$/.test(names[0]) ? "_" : ""}${number}`;
    this.taken.add(name);
    return name;
  }
}
