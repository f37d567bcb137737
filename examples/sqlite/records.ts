// Records stored as blobs in SQLite and updated one at a time. From the root of the repository:
//
//   npm ci --prefix examples/sqlite
//   npx ts-node examples/sqlite/records.ts

import Database from "better-sqlite3";
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
// In your own project, this is "cereal-ts".
import { type Archive, type TypeLike, portableBinary, t } from "../..";

class Account {
  // Each blob is a whole archive with its own version tag, so old and new rows can lie side by side.
  static classVersion = 1;
  owner = "";
  cents = 0n;
  tags = new Set<string>();

  serialize(ar: Archive): void {
    ar.fields(this, { owner: t.string, cents: t.int64, tags: t.set(t.string) });
  }
}

class RecordStore<T> {
  readonly #db: Database.Database;
  readonly #type: TypeLike<T>;
  readonly #select: Database.Statement<[number], { data: Uint8Array }>;
  readonly #replace: Database.Statement<[number, Uint8Array]>;

  constructor(path: string, type: TypeLike<T>) {
    this.#db = new Database(path);
    this.#type = type;
    this.#db.exec(
      "CREATE TABLE IF NOT EXISTS records (id INTEGER PRIMARY KEY, data BLOB NOT NULL)",
    );
    this.#select = this.#db.prepare("SELECT data FROM records WHERE id = ?");
    this.#replace = this.#db.prepare("REPLACE INTO records VALUES (?, ?)");
  }

  get(id: number): T {
    const row = this.#select.get(id);
    if (!row) throw new Error(`there is no record ${id}`);
    return portableBinary.decode(row.data, this.#type);
  }

  set(id: number, record: T): void {
    this.#replace.run(id, portableBinary.encode(record, this.#type));
  }

  /** Reads, changes and writes one row in a transaction. */
  update(id: number, change: (record: T) => void): void {
    const transaction = this.#db.transaction(() => {
      const record = this.get(id);
      change(record);
      this.set(id, record);
    });
    transaction.immediate();
  }

  [Symbol.dispose](): void {
    this.#db.close();
  }
}

function account(owner: string, cents: bigint, ...tags: string[]): Account {
  return Object.assign(new Account(), { owner, cents, tags: new Set(tags) });
}

const folder = mkdtempSync(join(tmpdir(), "cereal-ts-"));
try {
  const path = join(folder, "accounts.db");
  {
    using accounts = new RecordStore(path, Account);
    accounts.set(1, account("north", 1200n));
    accounts.set(2, account("south", 300n, "trial"));

    accounts.update(2, (south) => {
      south.cents += 450n;
      south.tags.add("paid");
    });
    // A value that cannot be saved leaves its row as it was.
    assert.throws(() => accounts.update(1, (north) => (north.cents = 2n ** 63n)), {
      code: "out_of_range",
      path: "cents",
    });
  }

  using reopened = new RecordStore(path, Account);
  assert.deepEqual(reopened.get(1), account("north", 1200n));
  assert.deepEqual(reopened.get(2), account("south", 750n, "trial", "paid"));
  console.log(reopened.get(2));
} finally {
  rmSync(folder, { recursive: true });
}
