// npm test: starts a Redis server of its own on 127.0.0.1, and runs stores against it.

import assert from "node:assert/strict";
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, beforeEach, test } from "node:test";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { type RedisClientType, createClient } from "redis";
import { t } from "../..";
import { openStore } from "../../dist/cjs/store/index.js";
import { redisStorage } from "./storage";

const Counter = t.struct({ count: t.uint32 });
const STEPS = 100;
const children: ChildProcess[] = [];
let url: string;
let client: RedisClientType;

function start(command: string, ...args: string[]) {
  const child = spawn(command, args, {
    env: { ...process.env, TS_NODE_TRANSPILE_ONLY: "true", FORCE_COLOR: "0" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  children.push(child);
  return child;
}

const node = (...args: string[]) => start(process.execPath, "-r", "ts-node/register", ...args);

/** Runs `code` in a process of its own, with a connected `client`. */
function withClient(code: string) {
  return node(
    "-e",
    `const { redisStorage } = require(${JSON.stringify(join(__dirname, "storage.ts"))});
    const client = require("redis").createClient({ url: "${url}" });
    client.connect().then(async () => { ${code} });`,
  );
}

async function until(isDone: () => boolean | Promise<boolean>): Promise<void> {
  for (const deadline = Date.now() + 60_000; !(await isDone()); await sleep(5))
    assert.ok(Date.now() < deadline, `never: ${isDone}`);
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

before(async () => {
  const port = await freePort();
  const settings = ["--bind", "127.0.0.1", "--port", `${port}`, "--save", "", "--dir", tmpdir()];
  const server = start("redis-server", ...settings, "--dbfilename", `cereal-ts-${port}.rdb`);
  let log = "";
  server.stdout.on("data", (chunk) => (log += chunk));
  await once(server, "spawn");
  await until(() => server.exitCode !== null || log.includes("Ready to accept connections"));
  assert.equal(server.exitCode, null, log);
  url = `redis://127.0.0.1:${port}`;
  client = createClient({ url });
  await client.connect();
});

beforeEach(() => client.flushAll());

after(() => {
  client?.destroy();
  for (const child of children) child.kill("SIGKILL");
});

const open = (options = {}) =>
  openStore(redisStorage(client), "counter", Counter, { initial: { count: 0 }, ...options });

test("four processes lose no step, though another is killed while it holds the lock", async () => {
  const holder = withClient(
    `await redisStorage(client, 1000).lockItem("counter", () => new Promise(() => {}));`,
  );
  await until(async () => (await client.exists("counter:lock")) === 1);
  const outputs = [1, 2, 3, 4].map(() =>
    text(node(join(__dirname, "counter.ts"), url, `${STEPS}`).stdout),
  );
  // All four now ask for the lock, so they begin together.
  await until(
    async () => (await client.clientList()).filter(({ cmd }) => cmd === "set").length >= 4,
  );
  holder.kill("SIGKILL");

  const drawn = (await Promise.all(outputs)).join("").trim().split("\n").map(Number);
  assert.deepEqual(
    drawn.sort((a, b) => a - b),
    Array.from({ length: 4 * STEPS }, (_, index) => index + 1),
  );
  assert.deepEqual(JSON.parse((await client.get("counter"))!), { count: 4 * STEPS });
  assert.deepEqual(await client.keys("*"), ["counter"]);
});

test("a lock is renewed for work that outlasts its lease", async () => {
  const storage = redisStorage(client, 1000);
  await storage.lockItem("slow", async () => {
    await sleep(1500);
    await storage.setItem("slow", "done");
  });
  assert.equal(await client.get("slow"), "done");
});

test("a holder whose lock has passed to another neither writes nor unlocks", async () => {
  const storage = redisStorage(client);
  const stalled = storage.lockItem("counter", async () => {
    await client.set("counter:lock", "another's");
    await storage.setItem("counter", "late");
  });
  await assert.rejects(stalled, /its lock has expired/);
  assert.deepEqual(await client.mGet(["counter", "counter:lock"]), [null, "another's"]);
});

test("a store that watches follows saves, a lost connection and a clear", async () => {
  const [watcher, writer] = [await open({ watch: true }), await open()];
  await until(async () => (await client.pubSubChannels()).length === 1);
  await writer.transact((state) => (state.count = 1));
  await until(() => watcher.value.count === 1);

  // No message tells of this change.
  await client.set("counter", '{"count":2}');
  await client.sendCommand(["CLIENT", "KILL", "TYPE", "pubsub"]);
  await until(() => watcher.value.count === 2);

  await writer.clear();
  await until(() => watcher.value.count === 0);
  await watcher.close();
  await until(async () => (await client.clientList()).length === 1);
});

test("watching keeps no process alive", { timeout: 60_000 }, async () => {
  const child = withClient(
    `await new Promise((done) => redisStorage(client).watchItem("counter", done));
    await client.close();`,
  );
  assert.deepEqual(await once(child, "exit"), [0, null]);
});

test("watching can be stopped before it has connected", { timeout: 60_000 }, async () => {
  const child = withClient(
    `redisStorage(client).watchItem("counter", () => process.exit(1))();
    await client.close();`,
  );
  assert.deepEqual(await once(child, "exit"), [0, null]);
});
