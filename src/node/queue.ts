// Keeps the calls on one file in order. Files are known by their real paths.

/** An asynchronous call that is waiting or under way. */
export interface Turn {
  /** A synchronous save was made after this call, and has replaced the file already. */
  isOvertaken: boolean;
}

interface Queue {
  readonly turns: Set<Turn>;
  last: Promise<unknown>;
}

// On the global object, so that the ESM and CommonJS copies of the package wait for each other.
const QUEUES = Symbol.for("cereal-ts.fileQueues");

function queues(): Map<string, Queue> {
  return ((globalThis as { [QUEUES]?: Map<string, Queue> })[QUEUES] ??= new Map());
}

/** Runs `work` once the earlier calls on `file` have settled. */
export function enqueue<T>(file: string, work: (turn: Turn) => Promise<T>): Promise<T> {
  const queue = queues().get(file) ?? { turns: new Set(), last: Promise.resolve() };
  const turn = { isOvertaken: false };
  const leave = (): void => {
    queue.turns.delete(turn);
    if (queue.turns.size === 0) queues().delete(file);
  };
  const result = queue.last.then(() => work(turn));
  queue.turns.add(turn);
  queue.last = result.then(leave, leave);
  queues().set(file, queue);
  return result;
}

/** A synchronous save cannot wait for its turn, so the saves before it give way. */
export function overtake(file: string): void {
  for (const turn of queues().get(file)?.turns ?? []) turn.isOvertaken = true;
}
