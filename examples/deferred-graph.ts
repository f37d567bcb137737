// A graph with deferred edges. Followed at once, each edge would nest its station inside the one
// before, and a long line would pass maxDepth. Deferred, the stations lie side by side.

import { type Archive, binary, json, t } from "cereal-ts";
import assert from "node:assert/strict";

class Station {
  neighbours: (Station | null)[] = [];

  constructor(public id = 0) {}

  serialize(ar: Archive): void {
    ar.fields(this, { id: t.uint32 });
    // Deferred values all land in one node, so they go unnamed: value1, value2…
    ar.defer(() => {
      this.neighbours = ar.value(null, this.neighbours, t.vector(t.shared(Station)));
    });
  }
}

/** A ring in which each station knows the next one and the one before. */
function ring(count: number): Station {
  const stations = Array.from({ length: count }, (_, id) => new Station(id));
  for (const station of stations) {
    const { id } = station;
    station.neighbours = [stations[(id + 1) % count], stations[(id + count - 1) % count]];
  }
  return stations[0];
}

// The root is a pointer too, since edges lead back to it.
const Network = t.shared(Station);

// `encode` and `decode` run the deferred work themselves.
console.log(json.encode(ring(2), Network, { indent: 0 }));
const first = binary.decode(binary.encode(ring(100_000), Network), Network);

let station = first;
let stops = 0;
do {
  assert.ok(station);
  assert.equal(station.id, stops++);
  const [next] = station.neighbours;
  assert.equal(next?.neighbours[1], station);
  station = next;
} while (station !== first);
console.log(`back at the first station after ${stops} stops`);
