// Other ways than a pointer to link a chain: the type of `next`, how it holds a link, and its end.

import { t } from "cereal-ts";

// prettier-ignore
const HOLDERS = {
  nullable: [t.nullable, (link) => link, null],
  optional: [t.optional, (link) => link, undefined],
  vector: [t.vector, (link) => [link], []],
  record: [t.record, (link) => ({ link }), {}],
  map: [(type) => t.map(t.bool, type), (link) => new Map([[true, link]]), new Map()],
  variant: [(type) => t.variant(t.bool, type), (value) => ({ index: 1, value }), { index: 0, value: true }],
};

const zeros = Object.fromEntries(Array.from({ length: 150 }, (_, index) => [`f${index}`, 0]));

/** Each gives the type of a link, and a function that makes one. */
const OWNERS = {
  fields(around) {
    class Link {
      serialize(ar) {
        ar.fields(this, { next: around(Link) });
      }
    }
    return [Link, (next) => Object.assign(new Link(), { next })];
  },
  value(around) {
    class Link {
      next;
      serialize(ar) {
        this.next = ar.value("next", this.next, around(Link));
      }
    }
    return [Link, (next) => Object.assign(new Link(), { next })];
  },
  wideStruct(around) {
    const others = Object.fromEntries(Object.keys(zeros).map((key) => [key, t.uint8]));
    const type = t.struct({ ...others, next: around(t.lazy(() => type)) });
    return [type, (next) => ({ ...zeros, next })];
  },
};

export const links = Object.entries(HOLDERS).flatMap(([holder, [around, hold, end]]) =>
  Object.entries(OWNERS).map(([owner, declare]) => {
    const [type, make] = declare(around);
    function chain(length) {
      let head = make(end);
      while (--length > 0) head = make(hold(head));
      return head;
    }
    return { name: `${owner}, ${holder}`, type, chain };
  }),
);
