// Runs a generated module on its samples.

import { compileFunction } from "node:vm";
import * as t from "../types/index.js";
import type { Module } from "./emit/module.js";
import { Failure, about } from "./failure.js";
import { FORMATS } from "./formats.js";
import { scalarsOf } from "./infer/model.js";
import { difference } from "./sample/compare.js";
import type { Sample } from "./sample/item.js";
import { readSample } from "./sample/read.js";
import type { TypesModule } from "./types-module.js";
import type { Twin } from "./widths/settle.js";

/**
 * Runs the module's text as a function, with this copy of the library, since none may be installed
 * where it is written. Its literals hold no line breaks, so `export` at the start of a line is code.
 */
export function evaluate({
  javaScript,
}: Pick<Module, "javaScript">): TypesModule & Record<string, unknown> {
  const names = [...javaScript.matchAll(/^export (?:class|const) ([^\s=]+)/gm)].map(
    ([, name]) => name,
  );
  const body = javaScript.replace(/^(import .*|export )/gm, "");
  return compileFunction(`"use strict";${body}\nreturn { ${names.join(", ")} };`, ["t"])(t);
}

/** The module with each class at the version that the sample has, so that it saves the same fields. */
function asOf(module: Module, sample: Sample): TypesModule {
  const exports = evaluate(module);
  for (const struct of module.plan.classes) {
    const classVersion = struct.versions.get(sample);
    const Class = exports[module.plan.nameOf(struct)];
    if (Class && classVersion !== undefined) Object.assign(Class, { classVersion });
  }
  return exports;
}

/** Throws unless each sample and its binary twin loads whole, and saves as the sample's document. */
export function check(module: Module, samples: readonly Sample[], twins: readonly Twin[]): void {
  const floats = scalarsOf(module.plan.model).filter(
    ({ type, isSettled }) => isSettled && type === "float32",
  );
  const rounded = new Set(floats.flatMap(({ items }) => items));
  for (const sample of samples) {
    const { Root, options } = about(sample.label, () => asOf(module, sample));
    const format = FORMATS[sample.format];
    // White space is not compared, and indentation grows with the square of the depth.
    const compact = { ...options, indent: 0 };
    const inputs = [
      { ...sample, format },
      ...twins
        .filter((twin) => twin.sample === sample)
        .map((twin) => ({
          ...twin,
          format: FORMATS[twin.isPortable ? "portableBinary" : "binary"],
        })),
    ];
    for (const input of inputs) {
      const saved = about(input.label, () => {
        const value = input.format.load(input.bytes, Root, { ...options, unknownFields: "error" });
        return readSample(sample.label, format.save(value, Root, compact), sample.format, options);
      });
      const found = difference(sample, saved, (item) => rounded.has(item));
      if (found) throw new Failure(`${input.label}: ${found}`);
    }
  }
}
