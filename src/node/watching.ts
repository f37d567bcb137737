// Tells when a file has changed. Its folder is watched, since an editor may put a new file in its place.

import type { FSWatcher } from "node:fs";
import { dirname, join } from "node:path";
import { fs } from "./built-ins.js";
import { ifPossible } from "./disk.js";
import { realPath } from "./paths.js";

// All in milliseconds. An editor saves in several steps, which count as one change.
const QUIET = 40;
// A file that is written without a pause is still reported.
const LONGEST_BURST = 500;
// For what the system does not report: another machine's writes, or a change further up the path.
const POLL_INTERVAL = 1000;

/** Calls `onChange` after `file` is written, replaced, made or removed, until the result is called. */
export function watchFile(file: string, onChange: () => void): () => void {
  let watchers: FSWatcher[] = [];
  let timer: NodeJS.Timeout | undefined;
  let burstStart = 0;
  // Two writes can leave the same size and times, so an event that names the file is believed.
  let wasNamed = false;

  function notice(isNamed: boolean): void {
    wasNamed ||= isNamed;
    if (!timer) burstStart = Date.now();
    else if (!isNamed || Date.now() - burstStart > LONGEST_BURST) return;
    clearTimeout(timer);
    timer = setTimeout(settle, QUIET);
    timer.unref?.();
  }

  function settle(): void {
    watchFolders();
    const before = state;
    state = stateOf(file);
    const hasChanged = wasNamed || state !== before;
    timer = undefined;
    wasNamed = false;
    if (hasChanged) onChange();
  }

  /** Anew each time, since links and folders come and go. The old watchers stop last, to leave no gap. */
  function watchFolders(): void {
    const paths = new Set([file, ifPossible(() => realPath(file)) ?? file]);
    const old = watchers;
    watchers = [...paths].flatMap((path) => ifPossible(() => watchFolderOf(path, notice)) ?? []);
    for (const watcher of old) watcher.close();
  }

  watchFolders();
  let state = stateOf(file);
  const poll = setInterval(() => stateOf(file) !== state && notice(false), POLL_INTERVAL);
  // The timers of a simulated browser are numbers.
  poll.unref?.();
  return () => {
    clearInterval(poll);
    clearTimeout(timer);
    for (const watcher of watchers) watcher.close();
  };
}

/** Watches the nearest folder above `path` that exists. */
function watchFolderOf(path: string, notice: (isNamed: boolean) => void): FSWatcher {
  let folder = dirname(path);
  while (!fs.existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
  return fs
    .watch(folder, { persistent: false }, (_, name) => notice(join(folder, name ?? "") === path))
    .on("error", () => notice(false));
}

function stateOf(file: string): string | undefined {
  const stats = ifPossible(() => fs.statSync(file, { throwIfNoEntry: false }));
  return stats && [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join();
}
