// What the generator needs to know of a type. `core/description.ts` says more, and fits these shapes.

import type { HotSpot } from "./hot-spot.js";

/** Longer functions are not optimised, and so gain nothing. */
export const MAX_FIELDS = 200;

export interface NumberRange {
  readonly bytes: number;
  readonly signed: boolean;
  readonly min: number;
  readonly max: number;
}

/** What one call of an archive saves or loads, as a JavaScript boolean, string or number. */
export type ScalarSubject<Range extends NumberRange = NumberRange> =
  | { readonly kind: "bool" | "string" }
  | { readonly kind: "integer" | "float"; readonly number: Range };

/** A type. Its functions are only handed on to the generated code. */
export interface Subject {
  readonly save: unknown;
  readonly load: unknown;
  readonly minBytes: number;
  readonly description: {
    readonly kind: string;
    /** Set if the type has generated code of its own. */
    readonly hot?: Record<"saver" | "loader", Pick<HotSpot<unknown>, "force">> | undefined;
  };
}

export interface StructSubject {
  readonly fields: Readonly<Record<string, Subject>>;
  readonly version: number | undefined;
  readonly owner: unknown;
  readonly check: unknown;
  readonly saveTag: unknown;
  readonly loadTag: unknown;
  readonly migrate: unknown;
}

export interface VectorSubject {
  readonly element: Subject;
  readonly roomFor: unknown;
}

export function isScalar(description: { readonly kind: string }): description is ScalarSubject {
  return ["bool", "string", "integer", "float"].includes(description.kind);
}
