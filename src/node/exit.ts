// One listener for all that must happen as the process exits. Node warns of more than ten.

const tasks = new Set<() => void>();

function runTasks(): void {
  const failures: unknown[] = [];
  for (const task of [...tasks]) {
    try {
      if (tasks.has(task)) task();
    } catch (thrown) {
      failures.push(thrown);
    }
  }
  if (failures.length > 0) throw failures[0];
}

/** Has `task` run in the "exit" event, unless the result is called first. */
export function atExit(task: () => void): () => void {
  // A new function, so that a task that is given twice is cancelled twice.
  const entry = (): void => task();
  if (tasks.size === 0) process.on("exit", runTasks);
  tasks.add(entry);
  return () => {
    if (tasks.delete(entry) && tasks.size === 0) process.off("exit", runTasks);
  };
}
