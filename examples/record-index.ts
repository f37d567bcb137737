// Archives one after another in a file, with an index that reads record N without those before it.
//
//   record 0 | record 1 | … | the offsets of the records | the offset of that list

import { type TypeLike, binary, t } from "cereal-ts";
import { openInput, openOutput } from "cereal-ts/node";
import assert from "node:assert/strict";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const Order = t.struct({ customer: t.string, cents: t.vector(t.uint32) }, { version: 1 });
type Order = t.Infer<typeof Order>;

const Offset = t.uint64AsNumber;
const BYTES_PER_OFFSET = 8;

function writeOrders(path: string, orders: Order[]): void {
  using file = openOutput(path, { format: "binary" });
  const offsets: number[] = [];
  for (const order of orders) {
    offsets.push(file.position);
    // An archive stores a class version or a shared object only the first time it meets it. So a
    // record that is to be read alone needs an archive of its own.
    file.saveBinaryValue(binary.encode(order, Order));
  }
  const indexOffset = file.position;
  file.save("index", offsets, t.vector(Offset)).save("indexOffset", indexOffset, Offset);
}

function readAt<T>(path: string, offset: number, type: TypeLike<T>): T {
  using ar = openInput(path, { format: "binary", offset });
  return ar.load(null, type);
}

function readIndex(path: string): number[] {
  const indexOffset = readAt(path, statSync(path).size - BYTES_PER_OFFSET, Offset);
  return readAt(path, indexOffset, t.vector(Offset));
}

const orders = Array.from({ length: 10_000 }, (_, number) => ({
  customer: `customer ${number}`,
  cents: Array.from({ length: number % 5 }, (_, item) => number + item),
}));

const folder = mkdtempSync(join(tmpdir(), "cereal-ts-"));
try {
  const path = join(folder, "orders.dat");
  writeOrders(path, orders);

  const index = readIndex(path);
  assert.equal(index.length, 10_000);
  const order = readAt(path, index[7_502], Order);
  assert.deepEqual(order, { customer: "customer 7502", cents: [7502, 7503] });
  console.log(`record 7502, at offset ${index[7_502]}:`, order);

  // Without an index, each archive begins at the position where the one before it ended.
  using first = openInput(path, { format: "binary" });
  first.load(null, Order);
  assert.equal(first.position, index[1]);
} finally {
  rmSync(folder, { recursive: true });
}
