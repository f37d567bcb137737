import { ArchiveError } from "../core/errors.js";

/** What the command reports in one line. */
export class Failure extends Error {
  readonly exitCode: number = 1;
}

/** A mistake in the command line. */
export class UsageError extends Failure {
  override readonly exitCode = 2;
}

export function messageOf(thrown: unknown): string {
  // Not `instanceof`: a generated module's errors may come from another realm.
  const message = String((thrown as Error | undefined)?.message ?? thrown);
  return message.startsWith("Maximum call stack") ? "the input is nested too deeply" : message;
}

/** Runs `work`, and puts the file's name before what the library finds wrong. */
export function about<T>(label: string, work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    throw thrown instanceof ArchiveError
      ? new Failure(`${label}: ${thrown.message}`, { cause: thrown })
      : thrown;
  }
}
