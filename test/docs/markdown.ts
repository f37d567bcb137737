import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";

export const root = join(__dirname, "../..");

/** The pages whose examples are run, relative to the root. */
export const manual = [
  "README.md",
  ...readdirSync(join(root, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export function read(path) {
  return readFileSync(join(root, path), "utf8").replaceAll("\r\n", "\n");
}

const FENCE = /^( *)```(\w*).*\n([^]*?)^\1```$/gm;

/** Each `ts` block, with the `text` block that directly follows it as its output, and its file name. */
export function examplesIn(text) {
  const blocks = [...text.matchAll(FENCE)].map((match) => ({
    language: match[2],
    body: match[3].replace(new RegExp(`^${match[1]}`, "gm"), ""),
    start: match.index,
    end: match.index + match[0].length,
  }));
  return blocks.flatMap(({ language, body, start, end }, index) => {
    if (language !== "ts" && language !== "typescript") return [];
    const next = blocks[index + 1];
    const hasOutput = next?.language === "text" && text.slice(end, next.start).trim() === "";
    const line = text.slice(0, start).split("\n").length;
    const name = /^\/\/ ([\w.-]+\.ts)\n/.exec(body)?.[1];
    return [{ name, line, code: body, output: hasOutput ? next.body : undefined }];
  });
}

/** The targets of the links and images that stay within the repository. */
export function relativeLinksIn(text) {
  const prose = text.replace(FENCE, "").replace(/`[^`\n]*`/g, "");
  return [...prose.matchAll(/\]\(([^)\s]+)[^)]*\)/g)]
    .map((match) => match[1])
    .filter((target) => !/^[a-z]+:/.test(target));
}

/** The anchors of the headings, as GitHub makes them. */
export function anchorsIn(text) {
  return [...text.replace(FENCE, "").matchAll(/^#+ (.*)$/gm)].map((match) =>
    match[1]
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}
