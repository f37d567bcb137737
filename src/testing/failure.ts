import { AssertionError } from "node:assert";
import { ArchiveError } from "../core/errors.js";

export function failure(message: string): Error {
  // With any other operator, Jest prints an empty comparison above the message.
  return new AssertionError({ message, operator: "fail", stackStartFn: failure });
}

/** Runs a save or a load, whose error becomes a failed assertion. */
export function orFail<R>(what: string, operation: () => R, advice = ""): R {
  try {
    return operation();
  } catch (cause) {
    if (!(cause instanceof ArchiveError)) throw cause;
    throw Object.assign(failure(`${what}: ${cause.message}${advice}`), { cause });
  }
}
