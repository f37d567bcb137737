// Run by still-loads.test.ts, which expects the last two to fail.

import { t } from "cereal-ts";
import { assertRoundTrip, assertStillLoads } from "cereal-ts/testing";
import { test } from "node:test";

const folder = process.argv[2];
const player = { hp: 10, mana: 2 };

test("whole", () => {
  const Player = t.struct({ hp: t.int32, mana: t.int32 });
  assertRoundTrip(player, Player);
  assertStillLoads(folder, player, Player);
});

test("forgotten", () =>
  assertRoundTrip(player, t.struct({ hp: t.int32 }, { extraKeys: "ignore" })));

test("swapped", () => assertStillLoads(folder, player, t.struct({ mana: t.int32, hp: t.int32 })));
