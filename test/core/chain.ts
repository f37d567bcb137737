import { t } from "cereal-ts";

export class Link {
  n = 0;
  next = null;
  serialize(ar) {
    ar.fields(this, { n: t.uint32 });
    ar.defer(() => ar.fields(this, { next: t.shared(Link) }));
  }
}

export function chain(length) {
  let head = null;
  for (let n = length - 1; n >= 0; n--) {
    const link = new Link();
    link.n = n;
    link.next = head;
    head = link;
  }
  return head;
}
