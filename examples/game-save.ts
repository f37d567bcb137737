// A game save with a polymorphic inventory. Version 2 of the game loads a save from version 1.

import { type Archive, binary, json, t } from "cereal-ts";
import assert from "node:assert/strict";

abstract class Item {
  name = "";

  serialize(ar: Archive): void {
    ar.fields(this, { name: t.string });
  }

  abstract describe(): string;
}

class Weapon extends Item {
  damage = 0;

  override serialize(ar: Archive): void {
    ar.base(this, Item, "item");
    ar.fields(this, { damage: t.uint16 });
  }

  describe(): string {
    return `${this.name} (${this.damage} damage)`;
  }
}

class Potion extends Item {
  static classVersion = 2;
  doses = 1;

  override serialize(ar: Archive, version = Potion.classVersion): void {
    ar.base(this, Item, "item");
    if (version >= 2) ar.fields(this, { doses: t.uint8 });
  }

  describe(): string {
    return `${this.name} (${this.doses} left)`;
  }
}

// The keys are the names in the file, so they must stay when a class is renamed.
const Items = t.polymorphic(Item, { Weapon, Potion }, { abstract: true });

class Hero {
  static classVersion = 2;
  inventory: (Item | null)[] = [];
  inHand: Item | null = null;
  coppers = 0;

  serialize(ar: Archive, version: number): void {
    ar.fields(this, { inventory: t.vector(t.shared(Items)) });
    if (ar.isLoading && version < 2) {
      // Version 1 counted whole gold coins, and the first item was always the one in hand.
      this.coppers = 100 * ar.load("gold", t.uint16);
      this.inHand = this.inventory[0] ?? null;
    } else {
      ar.fields(this, { inHand: t.shared(Items), coppers: t.uint32 });
    }
  }
}

const savedByVersion1 = `{
  "hero": {
    "cereal_class_version": 1,
    "inventory": [
      {
        "polymorphic_id": 2147483649,
        "polymorphic_name": "Weapon",
        "ptr_wrapper": { "id": 2147483649, "data": { "item": { "name": "sword" }, "damage": 8 } }
      },
      {
        "polymorphic_id": 2147483650,
        "polymorphic_name": "Potion",
        "ptr_wrapper": {
          "id": 2147483650,
          "data": { "cereal_class_version": 1, "item": { "name": "tonic" } }
        }
      }
    ],
    "gold": 12
  }
}`;

const upgraded = json.decode(savedByVersion1, Hero, { name: "hero" });

// A save always has the current version, and may be in another format.
const hero = binary.decode(binary.encode(upgraded, Hero), Hero);
assert.deepEqual(hero, upgraded);
// The sword in hand is the one in the inventory, not a copy of it.
assert.equal(hero.inHand, hero.inventory[0]);

console.log("inventory:", hero.inventory.map((item) => item?.describe()).join(", "));
console.log("in hand:", hero.inHand?.name);
console.log("coppers:", hero.coppers);
