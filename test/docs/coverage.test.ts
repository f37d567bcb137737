import * as cereal from "cereal-ts";
import * as files from "cereal-ts/node";
import * as store from "cereal-ts/store";
import * as stream from "cereal-ts/stream";
import * as testing from "cereal-ts/testing";
import { manual, read } from "./markdown";

const everyPage = manual.map(read).join("\n");
const api = read("test/api/api.txt");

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
  const codes = captures(captures(api, /type ErrorCode =([^;]*);/g)[0], /"(\w+)"/g);
  const [table] = captures(read("docs/errors.md"), /^## Codes$([^]*?)^## /gm);
  expect(codes).toContain("wrong_type");
  expect(captures(table, /^\| `(\w+)`/gm).sort()).toEqual(codes.sort());
});

test("the manual mentions every option", () => {
  const bodies = captures(api, /^interface \w*Options?\b[^{]*\{\n([^]*?)^\}/gm);
  const options = captures(bodies.join(""), /^ +(?:readonly )?(\w+)\??:/gm);
  expect(options).toEqual(expect.arrayContaining(["maxDepth", "inline", "rootName", "extraKeys"]));
  expect(unmentioned(options, everyPage)).toEqual([]);
});

test("the manual mentions every export", () => {
  const names = Object.keys({ ...cereal, ...files, ...store, ...stream, ...testing });
  expect(unmentioned(names, everyPage)).toEqual([]);
});
