import { t, json, binary, JSONOutputArchive, MemorySink, type Archive } from "cereal-ts";
import { saveFile, loadFile } from "cereal-ts/node";
import { valueOf } from "./exact.js";

declare const player: Player;

class Player {
  static classVersion = 2;
  name = "";
  scores: number[] = [];
  ally: Player | null = null;
  #seed = 0n;

  serialize(ar: Archive, version: number): void {
    ar.fields(this, { name: t.string, scores: t.vector(t.int32) });
    this.#seed = ar.value("seed", this.#seed, t.uint64);
    if (version >= 2) ar.fields(this, { ally: t.shared(Player) });
  }
}

const text = json.encode(player, Player, { name: "player" }); // string
const copy = binary.decode(binary.encode(player, Player), Player); // typed as Player

const sink = new MemorySink();
{
  using ar = new JSONOutputArchive(sink);
  ar.save("player", player, Player).save("turn", 7, t.uint32);
} // flushed here
sink.text();

await saveFile("slot1.xml", player, Player); // atomic; the extension picks the format
const again = await loadFile("slot1.xml", Player);

valueOf([text]).is<string[]>();
valueOf([copy, again]).is<Player[]>();
