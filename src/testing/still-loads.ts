import { createHash } from "node:crypto";
import fs from "node:fs";
import { join } from "node:path";
import { binary } from "../archives/binary/index.js";
import { json } from "../archives/json/index.js";
import type { InputOptions, OutputOptions } from "../core/options.js";
import type { TypeLike } from "../core/type.js";
import { toPath } from "../node/paths.js";
import type { FilePath } from "../node/types.js";
import { type CompareOptions, findDifference } from "./compare.js";
import { failure, orFail } from "./failure.js";

export interface StillLoadsOptions extends CompareOptions, OutputOptions, InputOptions {}

interface Snapshot {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly text: string | Uint8Array;
}

const NEEDS_VERSION = "; undo the change to the type, or give it a new version that loads the old";

// Git takes a file with no zero byte for text, and on Windows would change its line ends.
const GIT_ATTRIBUTES = "* -text\n";

function snapshotsIn(folder: string): string[] {
  const files = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
  const names = files.map((file) => /^([^.].*)\.(?:bin|json)$/.exec(file)?.[1]);
  return [...new Set(names.filter((name) => name !== undefined))].sort();
}

function readSnapshot(name: string): Snapshot {
  const [bytes, text] = [`${name}.bin`, `${name}.json`].map((file) => {
    if (fs.existsSync(file)) return fs.readFileSync(file);
    throw failure(`${file} is missing; restore it, and see that git does not ignore it`);
  });
  return { name, bytes, text };
}

function check<T>(
  { name, bytes, text }: Snapshot,
  type: TypeLike<T>,
  options: StillLoadsOptions,
  advice: string,
): void {
  const load = (extension: string, decode: () => T): T =>
    orFail(`${name}.${extension} does not load`, decode, advice);
  const fromText = load("json", () => json.decode(text, type, options));
  const fromBytes = load("bin", () => binary.decode(bytes, type, options));
  const [expected, found] = [fromText, fromBytes].map((value) =>
    orFail(`what ${name} loads as does not save`, () => json.encode(value, type, options), advice),
  );
  let difference = findDifference(fromText, fromBytes, options, true)?.text;
  // Saving shows the private fields too, but it cannot leave out what is to be ignored.
  if (!difference && !options.ignore?.length && expected !== found) {
    const [lines, others] = [expected.split("\n"), found.split("\n")];
    const at = lines.findIndex((line, index) => line !== others[index]);
    difference = `expected ${lines[at].trim()} found ${others[at].trim()}`;
  }
  if (difference)
    throw failure(`${name}.bin loads differently from its JSON: ${difference}${advice}`);
}

/**
 * Goes in the snapshot's name, so that a formatter may rewrite the files and two branches may each
 * add one. Of the binary it takes only the length: the bits of a NaN differ between processors.
 */
function fingerprint(text: string, bytes: Uint8Array): string {
  return createHash("sha256").update(`${bytes.length}\n${text}`).digest("hex").slice(0, 12);
}

/**
 * Keeps snapshots of `value` in `folder`, and throws an `AssertionError` unless each one still loads
 * under `type`, as the same value from binary as from JSON.
 */
export function assertStillLoads<T>(
  folder: FilePath,
  value: NoInfer<T>,
  type: TypeLike<T>,
  options: StillLoadsOptions = {},
): void {
  const path = toPath(folder);
  const names = snapshotsIn(path);
  for (const name of names) check(readSnapshot(join(path, name)), type, options, NEEDS_VERSION);

  const [bytes, text] = orFail("the value does not save", () => {
    return [binary.encode(value, type, options), json.encode(value, type, options)] as const;
  });
  const mark = fingerprint(text, bytes);
  if (names.some((name) => name.endsWith(mark))) return;
  check({ name: "the new snapshot", bytes, text }, type, options, "");
  if (!["", "0", "false"].includes(process.env.CI ?? "")) {
    throw failure(
      `${path} has no snapshot of this value, and CI is set; run the test without CI, and commit what it adds`,
    );
  }

  const last = Math.max(0, ...names.map((name) => parseInt(name) || 0));
  const name = join(path, `${String(last + 1).padStart(3, "0")}-${mark}`);
  fs.mkdirSync(path, { recursive: true });
  const attributes = join(path, ".gitattributes");
  if (!fs.existsSync(attributes)) fs.writeFileSync(attributes, GIT_ATTRIBUTES);
  fs.writeFileSync(`${name}.bin`, bytes);
  fs.writeFileSync(`${name}.json`, `${text}\n`);
}
