import * as cereal from "cereal-ts";
import * as files from "cereal-ts/node";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { manual, read, root } from "./markdown";

const everyPage = manual.map(read).join("\n");
const sources = readdirSync(join(root, "src"), { recursive: true, encoding: "utf8" })
  // The options in these folders pass between their own files.
  .filter((path) => path.endsWith(".ts") && !/^(edit|cli)\b/.test(path))
  .map((path) => read(join("src", path)))
  .join("\n");

function captures(text, pattern) {
  return [...text.matchAll(pattern)].map((match) => match[1]);
}

/** The names that begin no code span of `text`. */
function unmentioned(names, text) {
  return names.filter((name) => !new RegExp(`\`${name.replace(".", "\\.")}\\b`).test(text));
}

test("docs/types.md mentions every member of t", () => {
  const members = Object.keys(cereal.t).map((name) => `t.${name}`);
  expect(members).toContain("t.vector");
  expect(unmentioned(members, read("docs/types.md"))).toEqual([]);
});

test("docs/errors.md lists every error code, and no other", () => {
  const codes = captures(captures(sources, /type ErrorCode =([^;]*);/g)[0], /"(\w+)"/g);
  const [table] = captures(read("docs/errors.md"), /^## Codes$([^]*?)^## /gm);
  expect(codes).toContain("wrong_type");
  expect(captures(table, /^\| `(\w+)`/gm).sort()).toEqual(codes.sort());
});

test("the manual mentions every option", () => {
  const bodies = captures(sources, /^export interface \w*Options?\b[^{]*\{\n([^]*?)^\}/gm);
  const options = captures(bodies.join(""), /^ {2}(?:readonly )?(\w+)\??:/gm);
  expect(options).toEqual(expect.arrayContaining(["maxDepth", "inline", "rootName", "extraKeys"]));
  expect(unmentioned(options, everyPage)).toEqual([]);
});

test("the manual mentions every export", () => {
  expect(unmentioned(Object.keys({ ...cereal, ...files }), everyPage)).toEqual([]);
});
