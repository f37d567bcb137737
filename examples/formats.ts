// Saves some state in `using` blocks, loads it again, and shows it in every format.

import { type Archive, binary, json, nameValue, portableBinary, t, xml } from "cereal-ts";
import { openInput, openOutput } from "cereal-ts/node";
import assert from "node:assert/strict";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

class Player {
  constructor(
    public name = "",
    public scores: number[] = [],
  ) {}

  // One hook saves and loads, in every format.
  serialize(ar: Archive): void {
    ar.fields(this, { name: t.string, scores: t.vector(t.int32) });
  }
}

const player = new Player("red", [12, 30]);

const folder = mkdtempSync(join(tmpdir(), "cereal-ts-"));
try {
  // The extension picks the format.
  for (const file of ["state.json", "state.xml", "state.nvp", "state.bin", "state.pbin"]) {
    const path = join(folder, file);
    {
      using output = openOutput(path);
      output.save("player", player, Player).save("turn", 7, t.uint32);
    } // The archive closes here, and the file appears, whole.

    using input = openInput(path);
    const loaded = input.load("player", Player);
    const turn = input.load("turn", t.uint32);
    assert.deepEqual([loaded, turn], [player, 7]);
    console.log(`${file}, ${statSync(path).size} bytes: turn ${turn},`, loaded);
  }
} finally {
  rmSync(folder, { recursive: true });
}

// One value needs no archive: a format encodes it in one call.
for (const format of [json, xml, nameValue]) {
  console.log(`\n${format.name}:\n${format.encode(player, Player, { name: "player" }).trimEnd()}`);
}
for (const format of [binary, portableBinary]) {
  console.log(`\n${format.name}:\n${Buffer.from(format.encode(player, Player)).toString("hex")}`);
}
