// Runs one trial and prints its outcomes as JSON. Arguments: its name, and its parameters as JSON.

import * as cereal from "cereal-ts";
import { ArchiveError, binary, t } from "cereal-ts";
import { roundTrip } from "../support/formats";
import { flood } from "./floods";
import { links } from "./links";

function outcomeOf(action) {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof ArchiveError) || error.cause) throw error;
    return { code: error.code, message: error.message };
  }
}

const mapValues = (object, map) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value)]));

class Link {
  next = null;
  serialize(ar) {
    ar.fields(this, { next: t.shared(Link) });
  }
}

class ByValue {
  next = null;
  serialize(ar) {
    this.next = ar.value("next", this.next, t.shared(ByValue));
  }
}

class Base {
  next = null;
  serialize(ar) {
    ar.fields(this, { next: t.shared(bases) });
  }
}
class Derived extends Base {}
const bases = t.polymorphic(Base, { Derived });

const link = t.struct({ next: t.shared(t.lazy(() => link)) });

const LINKS = {
  fields: [Link, () => new Link()],
  value: [ByValue, () => new ByValue()],
  polymorphic: [bases, () => new Derived()],
  struct: [link, () => ({})],
};

function chain(make, length) {
  let head = null;
  while (length-- > 0) head = Object.assign(make(), { next: head });
  return head;
}

function lengthOf(head) {
  let length = 0;
  for (; head; head = head.next) length++;
  return length;
}

const tree = t.vector(t.lazy(() => tree));
const sizeTags = (sizes) => new Uint8Array(BigUint64Array.from(sizes, BigInt).buffer);

const trials = {
  /** For each kind of link: the length of the chain that comes back, or else the save's error. */
  chains: (name, length, options) =>
    mapValues(LINKS, ([type, make]) =>
      outcomeOf(() =>
        lengthOf(roundTrip(cereal[name], chain(make, length), t.shared(type), options)),
      ),
    ),

  /** The kinds of link whose chain is refused, each with the limit that it met. */
  otherChains: (name, length, only) =>
    links
      .filter((link) => new RegExp(only).test(link.name))
      .flatMap((link) => {
        const { message } = outcomeOf(() =>
          roundTrip(cereal[name], link.chain(length), link.type, { indent: 0 }),
        );
        return message ? `${link.name}: ${/deeper than (.*?);/.exec(message)?.[1]}` : [];
      }),

  /** Loads a chain that was saved with a higher limit. */
  loadChain(name, length) {
    const type = t.shared(link);
    const stored = cereal[name].encode(chain(Object, length), type, { maxDepth: 1e4, indent: 0 });
    return outcomeOf(() => lengthOf(cereal[name].decode(stored, type)));
  },

  /** Loads arrays that are nested `depth` deep. */
  loadNest(name, depth, options) {
    const brackets = "[".repeat(depth) + "]".repeat(depth);
    const tags = Buffer.concat([sizeTags(Array(depth - 1).fill(1)), sizeTags([0])]);
    const input = {
      binary: tags,
      portableBinary: Buffer.concat([Uint8Array.of(1), tags]),
      json: `{"value0":${brackets}}`,
      nameValue: `value0 = ${brackets}`,
      xml: `<cereal>${"<value0>".repeat(depth)}${"</value0>".repeat(depth)}</cereal>`,
    }[name];
    return outcomeOf(() => cereal[name].decode(input, tree, options).length);
  },

  /** Loads one size tag, and 64 zeros, as each kind of container. */
  sizeTag(size) {
    const containers = {
      string: t.string,
      bytes: t.bytes,
      typedArray: t.typedArray(Float64Array),
      vector: t.vector(t.int32),
      classes: t.vector(Link),
      empties: t.vector(t.struct({})),
      set: t.set(t.struct({})),
      map: t.map(t.struct({}), t.struct({})),
      record: t.record(t.bool),
      hook: t.custom({ save() {}, load: (ar) => Array.from({ length: ar.size(0) }) }),
    };
    const input = Buffer.concat([sizeTags([size]), Buffer.alloc(64)]);
    return mapValues(containers, (type) => outcomeOf(() => void binary.decode(input, type)).code);
  },

  /** Loads vectors of vectors of elements that take no bytes. */
  empties(sizes) {
    const type = t.vector(t.vector(t.struct({})));
    const input = sizeTags([sizes.length, ...sizes]);
    return outcomeOf(() => binary.decode(input, type).map(({ length }) => length));
  },

  /** Every size tag fits the input after it, but together they claim far more. */
  nestedClaims(size) {
    const input = Buffer.concat([sizeTags(Array(1500).fill(size)), Buffer.alloc(8 * size)]);
    return outcomeOf(() => binary.decode(input, tree).length);
  },

  /** Loads one field from a document of `size` bytes that is mostly something else. */
  flood(name, kind, size) {
    const input = flood(name, kind, size);
    return outcomeOf(() => cereal[name].decode(input, t.int32, { name: "n" }));
  },
};

console.log(JSON.stringify(trials[process.argv[2]](...JSON.parse(process.argv[3]))));
