// File work is written once, as generators that yield calls, and is run blocking or not.

import fs from "node:fs";
import { ArchiveError, isObject } from "../core/errors.js";

/** The functions of `fs` in use here. Each has a callback form and a `…Sync` form. */
interface Calls {
  open(path: string, flags: string | number, mode?: number): number;
  close(fd: number): void;
  read(fd: number, bytes: Uint8Array, start: number, length: number, position: number): number;
  write(fd: number, bytes: Uint8Array, start: number, length: number): number;
  fsync(fd: number): void;
  stat(path: string): fs.Stats;
  fstat(fd: number): fs.Stats;
  access(path: string, mode: number): void;
  fchmod(fd: number, mode: number): void;
  fchown(fd: number, uid: number, gid: number): void;
  chmod(path: string, mode: number): void;
  lchown(path: string, uid: number, gid: number): void;
  unlink(path: string): void;
}

/** A call to the function `name` of one of Node's modules, which also has it as `${name}Sync`. */
interface Step {
  readonly module: object;
  readonly name: string;
  readonly args: unknown[];
}

export type Steps<T = void> = Generator<Step, T, unknown>;

type Functions = Record<string, (...args: unknown[]) => unknown>;

/** One call to `fs`, for `yield*`. */
export function* disk<Name extends keyof Calls>(
  name: Name,
  ...args: Parameters<Calls[Name]>
): Steps<ReturnType<Calls[Name]>> {
  return (yield { module: fs, name, args }) as ReturnType<Calls[Name]>;
}

export function runSync<T>(steps: Steps<T>): T {
  let step = steps.next();
  while (!step.done) {
    const { module, name, args } = step.value;
    let result: unknown;
    try {
      result = (module as Functions)[`${name}Sync`](...args);
    } catch (thrown) {
      step = steps.throw(thrown);
      continue;
    }
    step = steps.next(result);
  }
  return step.value;
}

export async function runAsync<T>(steps: Steps<T>): Promise<T> {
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
export function* attempt<T>(steps: Steps<T>, codes?: readonly string[]): Steps<T | undefined> {
  try {
    return yield* steps;
  } catch (thrown) {
    const code = codeOf(thrown);
    if (code === undefined || (codes && !codes.includes(code))) throw thrown;
    return undefined;
  }
}

/** Refuses folders, devices, pipes and sockets, with an error like the system's own. */
export function checkRegular(stats: fs.Stats): fs.Stats {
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
