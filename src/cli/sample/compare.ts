// Whether two files are the same document: the same keys, values and links between objects. White
// space, the order of differently named keys, the spelling of numbers and pointer ids may differ.

import { describe, shorten } from "../../core/errors.js";
import { groupBy } from "../../core/group-by.js";
import { type Item, type Sample, fieldsOf, isNode, tagOf } from "./item.js";
import { isSameNumber, toNumber } from "./numbers.js";

interface Pair {
  readonly given: Item;
  readonly saved: Item;
  readonly parent: Pair | undefined;
  /** A key or an index; none for a pointer's object. */
  readonly step: string | number | undefined;
}

function pathOf(pair: Pair | undefined): string {
  let path = "";
  for (; pair; pair = pair.parent) {
    const { step } = pair;
    if (step === undefined) continue;
    path = (/^[a-z_$][\w$]*$/i.test(`${step}`) ? `.${step}` : `[${JSON.stringify(step)}]`) + path;
  }
  return path.length > 200 ? `…${path.slice(-200)}` : path.replace(/^\./, "");
}

function account({ kind, text, children }: Item): string {
  if (kind === "array") return `an array of ${children.length}`;
  if (kind === "object") return "an object";
  return kind === "string" ? describe(text) : shorten(text);
}

class Comparison {
  private readonly pairs: Pair[] = [];
  /** Each pointer's object, from either file, with its counterpart. */
  private readonly partners = new Map<Item, Item>();
  private readonly savedTags = new Set<string>();

  constructor(private readonly isFloat32: (item: Item) => boolean) {}

  run(given: Sample, saved: Sample): string | undefined {
    const { pairs } = this;
    pairs.push({ given: given.root, saved: saved.root, parent: undefined, step: undefined });
    for (let pair; (pair = pairs.pop());) {
      const before = pairs.length;
      const reason = this.compare(pair);
      if (reason) return `${pathOf(pair) || "the root"}: ${reason} (${given.place(pair.given)})`;
      // Go on in the order of the file.
      for (const next of pairs.splice(before).reverse()) pairs.push(next);
    }
    return undefined;
  }

  private compare(pair: Pair): string | undefined {
    const { given, saved } = pair;
    if (given.pointer && saved.pointer) return this.comparePointers(pair);
    const isXml = given.sample.format === "xml";
    // XML need not mark a sequence, and has two ways to write an empty element.
    if (isXml && given.text === "" && saved.text === "" && given.kind !== saved.kind) {
      if (given.children.length === saved.children.length) return this.compareItems(pair);
    } else if (given.kind === saved.kind) {
      if (given.kind === "object") return this.compareTags(pair) ?? this.compareFields(pair);
      if (isNode(given)) {
        if (given.children.length === saved.children.length) return this.compareItems(pair);
      } else if (given.text === saved.text || this.isSameNumber(pair)) return undefined;
    }
    return `${account(given)} is saved as ${account(saved)}`;
  }

  private isSameNumber({ given, saved }: Pair): boolean {
    if (given.kind !== "number") return false;
    if (isSameNumber(given.text, saved.text)) return true;
    return this.isFloat32(given) && Math.fround(toNumber(given.text)) === toNumber(saved.text);
  }

  private compareItems(parent: Pair): undefined {
    parent.given.children.forEach((given, step) =>
      this.pairs.push({ given, saved: parent.saved.children[step], parent, step }),
    );
  }

  private compareFields(parent: Pair): string | undefined {
    const saved = groupBy(fieldsOf(parent.saved).toReversed(), ({ name }) => name);
    for (const given of fieldsOf(parent.given)) {
      const partner = saved.get(given.name)?.pop();
      if (!partner) return `the key ${describe(given.name)} is not saved`;
      this.pairs.push({ given, saved: partner, parent, step: given.name });
    }
    const extra = [...saved.values()].flat()[0];
    return extra && `the key ${describe(extra.name)} is added`;
  }

  /** Whoever copies an item by hand copies its tag, which cereal writes only on the first. */
  private compareTags(pair: Pair): string | undefined {
    const [given, saved] = [tagOf(pair.given)?.text, tagOf(pair.saved)?.text];
    if (given === undefined && saved === undefined) return undefined;
    let field: Pair | undefined = pair;
    while (field && typeof field.step !== "string") field = field.parent;
    const key = `${given} ${field?.step}`;
    if (given === saved) this.savedTags.add(key);
    if (given === saved || (saved === undefined && this.savedTags.has(key))) return undefined;
    return `the class version ${given ?? "(none)"} is saved as ${saved ?? "(none)"}`;
  }

  private comparePointers(parent: Pair): string | undefined {
    const [a, b] = [parent.given.pointer!, parent.saved.pointer!];
    if (a.kind !== b.kind || a.isPolymorphic !== b.isPolymorphic || !a.target !== !b.target)
      return "the pointer is saved as another kind of pointer";
    if (a.className !== b.className) return "the pointer is saved with another class";
    const [given, saved] = [a.target, b.target];
    if (!given || !saved || this.partners.get(given) === saved) return undefined;
    if (this.partners.has(given) || this.partners.has(saved))
      return "the pointer is saved as pointing to another object";
    this.partners.set(given, saved).set(saved, given);
    this.pairs.push({ given, saved, parent, step: undefined });
    return undefined;
  }
}

/** The first difference with its place, if any. A number known to be a `float` may be rounded. */
export function difference(
  given: Sample,
  saved: Sample,
  isFloat32: (item: Item) => boolean = () => false,
): string | undefined {
  return new Comparison(isFloat32).run(given, saved);
}
