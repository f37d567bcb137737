// A small application that uses only the binary format.

import { binary, t } from "cereal-ts";

const Item = t.struct({ name: t.string, count: t.uint32, weight: t.float64 });

class Player {
  name = "Ada";
  items = [{ name: "rope", count: 2, weight: 1.5 }];

  serialize(ar) {
    ar.fields(this, { name: t.string, items: t.vector(Item) });
  }
}

console.log(JSON.stringify(binary.decode(binary.encode(new Player(), Player), Player)));
