import { binary, portableBinary, t } from "cereal-ts";
import { encodeStream } from "cereal-ts/stream";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { all } from "../stream/support";
import { scratchFolder } from "../support/script";
import { command } from "./support";

const types = join(scratchFolder(), "order.mjs");
writeFileSync(
  types,
  `import { t } from "cereal-ts";
export const Root = t.struct({ id: t.uint16, by: t.ref(t.struct({ name: t.string })) });
export const options = {};`,
);
const Order = t.struct({ id: t.uint16, by: t.ref(t.struct({ name: t.string })) });
const by = { name: "ann" };
const orders = [7, 8].map((id) => ({ id, by }));
const encoded = async (format, options?) =>
  Buffer.concat(await all(encodeStream(format, orders, Order, options)));

const show = (input, ...flags) => command(["show", "-", ...flags], { input });

test.each([
  ["JSON Lines", '{"id":7}\n{"id":8}\n'],
  ["JSON archives", '{\n "value0": {"id": 7}\n}{\n "value0": {"id": 8}\n}'],
  ["XML", '<?xml version="1.0"?><cereal><id>7</id></cereal>\n<order><id>8</id></order>'],
])("show lists the documents of %s", async (_, input) => {
  expect(await show(input)).toMatchObject({
    code: 0,
    stdout: "documents [2]\n  0: { id: 7 }\n  1: { id: 8 }\n",
  });
});

test("its name shows that a file of bare numbers is JSON Lines", async () => {
  const path = join(dirname(types), "heats.ndjson");
  writeFileSync(path, "20\n21\n");
  expect((await command(["show", path])).stdout).toBe("documents [20, 21]\n");
});

test("it cuts the list short, and shows the last whole document before a fault", async () => {
  const lines = "[1]\n[2]\n[3]\n[4]\n";
  expect((await show(lines, "--items", "1")).stdout).toBe("documents [4]\n  0: [1]\n  … 3 more\n");
  expect(await show(`${lines}[5`, "--items", "1")).toMatchObject({
    code: 1,
    stdout: "documents [4]\n  0: [1]\n  … 2 more\n  3: [4]\n",
    stderr: expect.stringMatching(/standard input: \[4\]: .* offset 16 \(line 5, column 3\)\n$/),
  });
});

describe.each([binary, portableBinary])("$name", (format) => {
  test("with an archive for each value needs no flag", async () => {
    const { stdout } = await show(await encoded(format), "-t", types);
    expect(stdout).toBe(
      'documents [2]\n  0:\n    id: 7\n    by: { name: "ann" }\n  1:\n    id: 8\n    by: { name: "ann" }\n',
    );
  });

  test("in one archive shares objects between the values", async () => {
    const input = await encoded(format, { oneArchive: true });
    const { stdout } = await show(input, "-t", types, "--one-archive");
    expect(stdout).toContain('by: #1 { name: "ann" }\n  1: { id: 8, by: → #1 }\n');
  });
});

test("one binary value with a few bytes after it is still taken for the wrong types", async () => {
  const input = (await encoded(binary)).subarray(0, 20);
  expect((await show(input, "-t", types)).stderr).toContain("3 bytes are left over");
});

test("--one-archive is for binary", async () => {
  expect((await show("[1]", "--one-archive")).code).toBe(2);
});
