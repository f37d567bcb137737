import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { anchorsIn, manual, read, relativeLinksIn, root } from "./markdown";

const exampleReadmes = [".", ...readdirSync(join(root, "examples"))]
  .map((name) => join("examples", name, "README.md"))
  .filter((page) => existsSync(join(root, page)));

function resolves(page, link) {
  const [path, anchor] = link.split("#");
  const target = path ? join(dirname(page), path) : page;
  if (!existsSync(join(root, target))) return false;
  return anchor === undefined || anchorsIn(read(target)).includes(anchor);
}

test.each([...manual, "CONTRIBUTING.md", ...exampleReadmes])("%s has no broken link", (page) => {
  expect(relativeLinksIn(read(page)).filter((link) => !resolves(page, link))).toEqual([]);
});

test("README.md links every page", () => {
  const links = relativeLinksIn(read("README.md"));
  expect(manual.filter((page) => page !== "README.md" && !links.includes(page))).toEqual([]);
});

test("examples/README.md links every example", () => {
  const linked = relativeLinksIn(read("examples/README.md")).map((link) => link.split("/")[0]);
  const unlisted = readdirSync(join(root, "examples"), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() || entry.name.endsWith(".ts"))
    .map(({ name }) => name)
    .filter((name) => !linked.includes(name));
  expect(unlisted).toEqual([]);
});
