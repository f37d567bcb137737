// Finds the structs of an application's JSON whose fields depend on a tag.

import { groupBy } from "../../core/group-by.js";
import { type Item } from "../sample/item.js";
import { type Field, type Struct, fieldsIn } from "./model.js";

const TAG_NAME = /^[_$@]*(type|typename|kind|tag|op|action|event)$|(Type|Kind|_type|_kind)$/;
const MAX_MEMBERS = 64;

export interface Union {
  readonly tag: string;
  /** For each value of the tag, the other fields. */
  readonly members: Map<string, Field[]>;
}

function splitBy(tag: Field, others: Field[]): Union | undefined {
  const tags = new Map(tag.owners.map((owner, at) => [owner, tag.items[at].text]));
  const tagOf = (owner: Item): string => tags.get(owner)!;
  const instances = groupBy(tag.owners, tagOf);
  if (instances.size > MAX_MEMBERS) return undefined;
  const members = new Map([...instances.keys()].map((name): [string, Field[]] => [name, []]));
  let isTelling = false;
  for (const field of others) {
    const owners = groupBy(field.owners, tagOf);
    for (const [name, { length }] of owners) {
      const { presence, ...required } = field;
      const isAlways = length === instances.get(name)!.length;
      members.get(name)!.push(isAlways ? required : { ...required, presence: presence! });
      isTelling ||= isAlways && owners.size < instances.size;
    }
  }
  return isTelling ? { tag: tag.name, members } : undefined;
}

/** A tag counts if some field always comes with one of its values, and never with another. */
export function unionOf(struct: Struct): Union | undefined {
  const fields = fieldsIn(struct);
  for (const tag of fields) {
    if (tag.presence || !TAG_NAME.test(tag.name)) continue;
    if (!tag.items.every(({ kind }) => kind === "string")) continue;
    const others = fields.filter((field) => field !== tag);
    const union = splitBy(tag, others);
    if (union) return union;
  }
  return undefined;
}

/** Pairs of objects with the same tag and keys, which shows that their two fields hold one union. */
export function* sameMembers(structs: readonly Struct[]): Generator<Item[]> {
  const known = new Map<string, Item>();
  const tags = new Set<string>();
  const lookOf = ({ children }: Item, tag: string): string =>
    JSON.stringify(children.map(({ name, text }) => (name === tag ? [name, text] : name)));
  for (const struct of structs) {
    const tag = unionOf(struct)?.tag;
    if (tag === undefined) continue;
    tags.add(tag);
    for (const item of struct.group!.items) known.set(lookOf(item, tag), item);
  }
  for (const struct of structs) {
    for (const { name, owners } of fieldsIn(struct).filter(({ name }) => tags.has(name))) {
      for (const owner of owners) {
        const other = known.get(lookOf(owner, name));
        if (other) yield [owner, other];
      }
    }
  }
}
