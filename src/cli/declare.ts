// From samples to a module that has been checked against them.

import { basename } from "node:path";
import { check } from "./check.js";
import { MAX_DEPTH, isTooDeep } from "./depth.js";
import { type Module, emit } from "./emit/module.js";
import { Failure, about } from "./failure.js";
import { type InputFile, mayBePortable } from "./files.js";
import { isText } from "./formats.js";
import { arePlain, infer } from "./infer/index.js";
import type { Model, Scalar, Settings } from "./infer/model.js";
import type { Sample } from "./sample/item.js";
import { readSample } from "./sample/read.js";
import { type Twin, settleWidths } from "./widths/settle.js";

export interface Request {
  readonly samples: readonly InputFile[];
  /** The values of the first samples, in binary. */
  readonly binaries?: readonly InputFile[];
  /** By default, the samples decide. */
  readonly isPlain?: boolean | undefined;
  readonly isTypeScript?: boolean;
  readonly options?: Model["options"];
  readonly report?: (status: string) => void;
}

export interface Declared {
  readonly module: Module;
  /** The scalars whose width the binary files leave open. */
  readonly inDoubt: readonly Scalar[];
  /** Why the module does not pass its check. */
  readonly failure?: Failure;
}

// Values that look alike may yet differ in type, so if the check fails, the next attempt merges fewer.
const ATTEMPTS: readonly Settings["merges"][] = ["all", "versioned", "none"];

/** How every module begins, in every release. `types` knows its own files by it. */
export const SIGNATURE = 'Made by "cereal-ts types" from ';

export function sampleOf({ label, bytes, format }: InputFile, options: object): Sample {
  if (isText(format))
    return about(label, () =>
      readSample(label, bytes, format, { maxDepth: MAX_DEPTH, ...options }),
    );
  throw new Failure(
    `${label}: binary has no names or types of its own; give --types, with a module that "cereal-ts types" made from a JSON or XML sample`,
  );
}

function notesOn(files: readonly InputFile[], hasBinary: boolean, isPlain: boolean): string[] {
  const names = files.slice(0, 3).map(({ label }) => basename(label));
  const rest = files.length > names.length ? ` and ${files.length - names.length} more` : "";
  const notes = [
    `${SIGNATURE}${names.join(", ")}${rest}.`,
    "While that line stays first, the command replaces this file without --force.",
  ];
  if (!isPlain && !hasBinary)
    notes.push(
      "Text does not show how wide a number is. Before you use these types on",
      "binary files, correct the widths, or let --binary settle them.",
    );
  return notes;
}

/** The binary files with their samples; and the same as portable binary, where they may be that. */
function readingsOf(samples: Sample[], binaries: readonly InputFile[]): Twin[][] {
  const twins = binaries.map(({ label, bytes, format }, index) => ({
    sample: samples[index],
    label,
    bytes,
    isPortable: format === "portableBinary",
  }));
  return binaries.some(mayBePortable)
    ? [twins, twins.map((twin) => ({ ...twin, isPortable: true }))]
    : [twins];
}

export function declare(request: Request): Declared {
  const { binaries = [], options = {}, isTypeScript = false, report } = request;
  const samples = request.samples.map((file) => {
    report?.(`Reading ${file.label}`);
    return sampleOf(file, options);
  });
  const isForBinary = binaries.length > 0;
  const isPlain = request.isPlain ?? (!isForBinary && arePlain(samples));
  const notes = notesOn([...request.samples, ...binaries], isForBinary, isPlain);

  /** The module gets a `maxDepth` only if the samples need more than the library's default. */
  function emitChecked(model: Model, twins: Twin[]): Module {
    const module = emit(model, isTypeScript, notes);
    try {
      check(module, samples, twins);
      return module;
    } catch (error) {
      if (!(error instanceof Failure && isTooDeep(error.cause)) || "maxDepth" in model.options)
        throw error;
      model.options.maxDepth = MAX_DEPTH;
      return emitChecked(model, twins);
    }
  }

  let first: Declared | undefined;
  for (const twins of readingsOf(samples, binaries)) {
    for (const merges of ATTEMPTS) {
      report?.("Working out the types");
      const model = infer(samples, { isPlain, isForBinary, merges });
      Object.assign(model.options, options);
      try {
        if (isForBinary) report?.("Searching for the widths");
        const inDoubt = isForBinary ? settleWidths(model, twins) : [];
        report?.("Checking the module");
        return { module: emitChecked(model, twins), inDoubt };
      } catch (failure) {
        if (!(failure instanceof Failure)) throw failure;
        first ??= { module: emit(model, isTypeScript, notes), inDoubt: [], failure };
      }
    }
  }
  return first!;
}
