// File work is written once, as generators that yield calls, and is run blocking or not.

import type { Stats } from "node:fs";
import { ArchiveError, isObject } from "../core/errors.js";
import { fs } from "./built-ins.js";

/** The functions of `fs` in use here. Each has a callback form and a `…Sync` form. */
interface Calls {
  open(path: string, flags: string | number, mode?: number): number;
  close(fd: number): void;
  read(fd: number, bytes: Uint8Array, start: number, length: number, position: number): number;
  write(fd: number, bytes: Uint8Array, start: number, length: number): number;
  fsync(fd: number): void;
  stat(path: string): Stats;
  fstat(fd: number): Stats;
  access(path: string, mode: number): void;
  fchmod(fd: number, mode: number): void;
  fchown(fd: number, uid: number, gid: number): void;
  chmod(path: string, mode: number): void;
  lchown(path: string, uid: number, gid: number): void;
  unlink(path: string): void;
}

/** A call to the function `name` of one of Node's modules, which also has it as `${name}Sync`. */
interface DiskCall {
  readonly module: object;
  readonly name: string;
  readonly args: unknown[];
}

export type DiskWork<T = void> = Generator<DiskCall, T, unknown>;

type Functions = Record<string, (...args: unknown[]) => unknown>;

// These read what the system has just looked up, in less time than a trip to the thread pool takes.
const ALWAYS_BLOCKING: readonly string[] = ["stat", "fstat", "access"];

function callSync({ module, name, args }: DiskCall): unknown {
  return (module as Functions)[`${name}Sync`](...args);
}

/** One call to `fs`, for `yield*`. */
export function* disk<Name extends keyof Calls>(
  name: Name,
  ...args: Parameters<Calls[Name]>
): DiskWork<ReturnType<Calls[Name]>> {
  const call = { module: fs, name, args };
  return (ALWAYS_BLOCKING.includes(name) ? callSync(call) : yield call) as ReturnType<Calls[Name]>;
}

export function runSync<T>(steps: DiskWork<T>): T {
  let step = steps.next();
  while (!step.done) {
    let result: unknown;
    try {
      result = callSync(step.value);
    } catch (thrown) {
      step = steps.throw(thrown);
      continue;
    }
    step = steps.next(result);
  }
  return step.value;
}

export async function runAsync<T>(steps: DiskWork<T>): Promise<T> {
  let step = steps.next();
  while (!step.done) {
    const { module, name, args } = step.value;
    step = await new Promise((resolve, reject) => {
      (module as Functions)[name](...args, (error: unknown, result: unknown) =>
        error ? reject(error) : resolve(result),
      );
    }).then(
      (result) => steps.next(result),
      (error) => steps.throw(error),
    );
  }
  return step.value;
}

/** The code of a system error, such as "ENOENT". */
export function codeOf(thrown: unknown): string | undefined {
  return isObject(thrown) ? (thrown as NodeJS.ErrnoException).code : undefined;
}

/** How a file system says that it lacks an operation. Windows' "invalid function" is EISDIR. */
export const UNSUPPORTED = ["EINVAL", "EISDIR", "ENOSYS", "ENOTSUP", "EOPNOTSUPP"];

/** From Node's permission model, which allows no fsync, fchmod or fchown. */
export const DENIED_BY_NODE = "ERR_ACCESS_DENIED";

export function hasCode(thrown: unknown, codes: readonly string[]): boolean {
  return codes.includes(codeOf(thrown) ?? "");
}

/** Gives `undefined` if the steps fail with one of `codes` or, without those, with any code. */
export function* attempt<T>(
  steps: DiskWork<T>,
  codes?: readonly string[],
): DiskWork<T | undefined> {
  try {
    return yield* steps;
  } catch (thrown) {
    const code = codeOf(thrown);
    if (code === undefined || (codes && !codes.includes(code))) throw thrown;
    return undefined;
  }
}

/** Gives `undefined` if `action` fails with a system error. */
export function ifPossible<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (thrown) {
    if (codeOf(thrown) === undefined) throw thrown;
    return undefined;
  }
}

/** Refuses folders, devices, pipes and sockets, with an error like the system's own. */
export function checkRegular(stats: Stats): Stats {
  if (stats.isFile()) return stats;
  throw stats.isDirectory()
    ? systemError("EISDIR", "it is a folder")
    : systemError("EINVAL", "it is not a regular file");
}

export function systemError(code: string, reason: string): Error {
  return Object.assign(new Error(`${code}: ${reason}`), { code });
}

/** Turns a system error into an "io" error; `failed` reads like `cannot save state.json`. */
export function ioError(failed: string, thrown: unknown): unknown {
  if (thrown instanceof ArchiveError || codeOf(thrown) === undefined) return thrown;
  return new ArchiveError("io", `${failed}: ${(thrown as Error).message}`, { cause: thrown });
}
