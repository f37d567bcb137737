// A program that saved version 1, and its successor, which loads that.

import { t } from "cereal-ts";

class EarlierPlayer {
  static classVersion = 1;
  name = "";

  serialize(ar) {
    ar.fields(this, { name: t.string });
  }
}

class Player {
  static classVersion = 2;
  name = "";
  level = 0;
  savedAs = 0;

  serialize(ar, version) {
    this.savedAs = version;
    ar.fields(this, { name: t.string });
    if (version >= 2) ar.fields(this, { level: t.uint8 });
  }
}

const EarlierItem = t.struct({ grams: t.uint32 }, { version: 1 });
const Item = t.struct(
  { kilograms: t.float64 },
  {
    version: 2,
    migrations: {
      1: t.migration({ grams: t.uint32 }, ({ grams }) => ({ kilograms: grams / 1000 })),
    },
  },
);

export const versions = {
  saved: {
    type: t.struct({ players: t.vector(EarlierPlayer), items: t.vector(EarlierItem) }),
    value: {
      players: ["Ada", "Bo"].map((name) => Object.assign(new EarlierPlayer(), { name })),
      items: [{ grams: 1500 }, { grams: 250 }],
    },
  },
  type: t.struct({ players: t.vector(Player), items: t.vector(Item) }),
  value: {
    players: ["Ada", "Bo"].map((name) =>
      Object.assign(new Player(), { name, level: 0, savedAs: 1 }),
    ),
    items: [{ kilograms: 1.5 }, { kilograms: 0.25 }],
  },
};
