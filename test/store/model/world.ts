// Three stores and a person on one storage, with a ledger of what each of them wrote.

import { parse } from "jsonc-parser";
import { memory, open, settle } from "../support";
import { RELEASES, change, factsOf } from "./board";

const PERSON = 3;
const factsIn = (text) => factsOf(parse(text));

export class World {
  /** Every fact that somebody wrote. */
  written = new Set();
  /** Facts whose writer was told that they are saved. */
  acknowledged = new Set();
  /** Facts that somebody saw, and then replaced or deleted; and of those, the acknowledged ones. */
  replaced = new Set();
  replacedForSure = new Set();
  deletedCards = new Set();
  /** Every text that a store wrote as the state, and those of which it reported a copy. */
  saved = [];
  reported = [];
  errors = [];
  actors = [];
  private count = 0;
  private underWay = [];
  private fault = "none";

  /** With `keepsApart`, each actor changes only what it made, so that nothing conflicts. */
  constructor(
    isAsync,
    private keepsApart,
  ) {
    const storage = (this.storage = memory({}, { isAsync }));
    storage.faults.set = (key) => this.fault === (key === "state" ? "state" : "copies");
    const setItem = (key, text) => {
      const old = storage.items.get(key);
      const done = () => {
        if (key !== "state") return;
        this.saved.push(text);
        // The store says by an error that it has no copy of this one.
        if (this.fault === "copies" && old) this.uncopied = old;
        if (this.fault === "answer") throw new Error("timed out");
      };
      const result = storage.setItem(key, text);
      return isAsync ? result.then(done) : done();
    };
    this.given = { ...storage, setItem };
  }

  async open(who, release, watch) {
    const { type, initial } = RELEASES[release];
    const onCopy = (key) => this.reported.push(this.storage.items.get(key));
    const onError = (error) => {
      if (/took no copy/.test(error.message)) this.reported.push(this.uncopied);
      else this.errors.push(error);
    };
    const options = { watch, saveDelay: 1e6, onCopy, onError };
    const store = await open(this.given, type, initial, options).catch(onError);
    this.actors[who] = store && { store, release, unsaved: [] };
  }

  async step([action, who, kind, at]) {
    const actor = this.actors[who];
    if (action === "update")
      actor?.store.update((it) => actor.unsaved.push(this.apply(who, kind, at, it)));
    if (action === "flush" && actor) this.underWay.push(this.flush(actor));
    if (action === "transact" && actor) this.underWay.push(this.transact(who, kind, at));
    if (action === "notify") this.storage.notify();
    if (action === "pause") for (let n = at; n-- > 0;) await new Promise(setImmediate);
    if (action === "fail") await this.rest(["none", "none", "state", "copies", "answer"][at % 5]);
    if (action === "reopen") await this.reopen(who, at);
    if (action === "edit") await this.editByHand(kind, at);
  }

  async end() {
    await this.rest("none");
    for (const actor of this.actors) await this.close(actor);
  }

  private async rest(fault = this.fault) {
    await Promise.all(this.underWay.splice(0));
    await settle();
    this.fault = fault;
  }

  private apply(who, kind, at, board, release = RELEASES[this.actors[who].release]) {
    const before = factsOf(board, release.pricesBy);
    const ids = board.cards.map(({ id }) => id);
    const key = "ab"[at % 2] + (this.keepsApart ? who : "");
    const mayTouch = (n) => !this.keepsApart || n % 4 === who;
    change(kind, board, { n: ++this.count * 4 + who, at, key, mayTouch, ...release });
    const after = factsOf(board, release.pricesBy);
    const added = after.filter((fact) => !before.includes(fact));
    const removed = before.filter((fact) => !after.includes(fact));
    for (const fact of added) this.written.add(fact);
    for (const fact of removed) this.replaced.add(fact);
    for (const id of ids) if (!board.cards.some((it) => it.id === id)) this.deletedCards.add(id);
    return { added, removed };
  }

  private acknowledge(changes) {
    for (const { added, removed } of changes) {
      for (const fact of added) this.acknowledged.add(fact);
      for (const fact of removed) this.replacedForSure.add(fact);
    }
  }

  private flush({ store, unsaved }) {
    const changes = [...unsaved];
    return store.flush().then(
      () => this.acknowledge(changes),
      (error) => this.errors.push(error),
    );
  }

  private transact(who, kind, at) {
    return this.actors[who].store
      .transact((board) => this.apply(who, kind, at, board))
      .then(
        (made) => this.acknowledge([made]),
        (error) => this.errors.push(error),
      );
  }

  private async close(actor) {
    if (!actor) return;
    await this.flush(actor);
    await actor.store.close().catch((error) => this.errors.push(error));
  }

  /** Now and then, the application comes back as another release. */
  private async reopen(who, at) {
    const { fault } = this;
    await this.rest("none");
    const last = this.actors[who]?.release ?? 2;
    await this.close(this.actors[who]);
    this.fault = fault;
    await this.open(who, at % 5 < 3 ? at % 5 : last, at % 2 === 0);
  }

  /** A person takes no lock, and so edits only while no store is in the middle of a save. */
  private async editByHand(kind, at) {
    await this.rest();
    const { items } = this.storage;
    const text = items.get("state");
    if (!text || text.endsWith("}}}")) return;
    if (kind === "move" && !this.keepsApart) return void items.set("state", `${text}}}}`);
    if (kind === "add") return void items.set("state", text.replace("{", "{ // mine\n"));
    const board = parse(text);
    const pricesBy = board.cards[0]?.cereal_class_version === 2 ? 100 : 1;
    board.tags = new Set(board.tags);
    this.acknowledge([this.apply(PERSON, kind, at, board, { pricesBy })]);
    items.set("state", JSON.stringify({ ...board, tags: [...board.tags] }, null, at % 3));
  }

  get stored() {
    return factsIn(this.storage.items.get("state") ?? '{"cards":[],"tags":[]}');
  }

  /** Facts that are in neither the state nor these texts, though nobody meant them to go. */
  lost(texts) {
    const kept = new Set([...this.stored, ...texts.flatMap(factsIn)]);
    const wentWithItsCard = (fact) => this.deletedCards.has(+/^card (\d+) note/.exec(fact)?.[1]);
    return [...this.acknowledged].filter(
      (fact) => !kept.has(fact) && !this.replaced.has(fact) && !wentWithItsCard(fact),
    );
  }

  /** Facts that a store saved, though nobody wrote them, or more than once. */
  invented() {
    return this.saved
      .map(factsIn)
      .flatMap((facts) =>
        facts.filter((it, at) => !this.written.has(it) || facts.indexOf(it) < at),
      );
  }
}
