// Keeps the calls on one file in order. Files are known by their real paths.

import { shared, sharedTurns } from "./this-thread.js";

/** An asynchronous call that is waiting or under way. */
export interface QueuedCall {
  readonly file: string;
  /** A synchronous save was made after this call, and has replaced the file already. */
  isOvertaken: boolean;
}

function queuedCalls(): Set<QueuedCall> {
  return shared("queuedCalls", () => new Set());
}

/** Runs `work` once the earlier calls on `file` have settled, and never before this returns. */
export function enqueue<T>(file: string, work: (call: QueuedCall) => T | Promise<T>): Promise<T> {
  const call = { file, isOvertaken: false };
  queuedCalls().add(call);
  return sharedTurns("fileTurns").take(file, () =>
    Promise.resolve(call)
      .then(work)
      .finally(() => queuedCalls().delete(call)),
  );
}

/** A synchronous save cannot wait for its turn, so the saves before it give way. */
export function overtake(file: string): void {
  for (const call of queuedCalls()) if (call.file === file) call.isOvertaken = true;
}
