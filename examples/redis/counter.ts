// Draws numbers from a counter that any number of processes share: counter.ts <url> <how many>

import { createClient } from "redis";
// In your own project, these are "cereal-ts" and "cereal-ts/store".
import { t } from "../..";
import { openStore } from "../../dist/cjs/store/index.js";
import { redisStorage } from "./storage";

async function main(url: string, steps: number): Promise<void> {
  const client = createClient({ url });
  await client.connect();
  const Counter = t.struct({ count: t.uint32 });
  const store = await openStore(redisStorage(client), "counter", Counter, {
    initial: { count: 0 },
  });
  for (let step = 0; step < steps; step++)
    console.log(await store.transact((state) => ++state.count));
  await store.close();
  await client.close();
}

void main(process.argv[2], Number(process.argv[3]));
