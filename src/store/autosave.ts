// When a store saves: soon after a change, and at once if the page or the process is about to end.

import type { Replica } from "./replica.js";
import { filesOf } from "./storage/contract.js";
import { isLocalStorage, hasWebLocks, withWebLock } from "./storage/tabs.js";

// A page that is hidden may be ended without another timer firing.
const LAST_CHANCES = ["pagehide", "visibilitychange"];

function isHidden(): boolean {
  return (globalThis as { document?: { hidden?: boolean } }).document?.hidden === true;
}

export class Autosave<T> {
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  /** Saves that have been asked for and have not ended. */
  private running = 0;
  private stopListening: (() => void) | undefined = undefined;
  /** The failure of the last save in the background, until a flush has told of it. */
  private failure: unknown = undefined;

  constructor(
    private readonly replica: Replica<T>,
    private readonly delay: number,
    private readonly onError: (error: unknown) => void,
    private readonly afterSave: () => unknown,
  ) {}

  schedule(): void {
    if (this.timer !== undefined) return;
    this.timer = setTimeout(
      () => this.inBackground(() => this.amongTabs(() => this.replica.save())),
      this.delay,
    );
    this.stopListening ??= this.listenForTheEnd();
  }

  /** Throws if the state is not saved. Otherwise returns a failure that no flush has told of. */
  async flush(): Promise<unknown> {
    const save = (): void | Promise<void> => this.replica.save();
    // The page may go while this waits for the lock. If it is hidden, no event would tell of that.
    this.stopListening ??= this.listenForTheEnd();
    try {
      await this.saveBy(isHidden() ? save : () => this.amongTabs(save));
      return this.failure;
    } finally {
      this.failure = undefined;
    }
  }

  /** `localStorage` is synchronous, so work on it takes the lock only where it can afford to wait. */
  amongTabs<R>(work: () => R | Promise<R>): R | Promise<R> {
    const { storage, key, isAsync } = this.replica.item;
    const needsLock = !isAsync && isLocalStorage(storage) && hasWebLocks();
    return needsLock ? withWebLock(key, work) : work();
  }

  private async saveBy(save: () => void | Promise<void>): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.running++;
    try {
      await save();
      await this.afterSave();
    } finally {
      if (--this.running === 0 && this.timer === undefined) {
        this.stopListening?.();
        this.stopListening = undefined;
      }
    }
  }

  private inBackground(save: () => void | Promise<void>): void {
    this.saveBy(save).then(
      () => (this.failure = undefined),
      (error) => error !== this.failure && this.onError((this.failure = error)),
    );
  }

  private listenForTheEnd(): () => void {
    const { replica } = this;
    const { storage } = replica.item;
    const page = globalThis as Partial<EventTarget>;
    const onHide = (): void => {
      try {
        if (replica.item.isAsync) replica.saveInHurry();
      } catch {
        // The ordinary save tries again, and reports.
      }
      this.inBackground(() => replica.save());
    };
    const cancelExit = filesOf(storage)?.onExit(storage, (blocking) => {
      try {
        replica.saveInHurry(blocking);
      } catch (error) {
        this.onError(error);
      }
    });
    for (const event of LAST_CHANCES) page.addEventListener?.(event, onHide);
    return () => {
      for (const event of LAST_CHANCES) page.removeEventListener?.(event, onHide);
      cancelExit?.();
    };
  }
}
