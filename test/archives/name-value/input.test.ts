import { nameValue, t } from "cereal-ts";
import { errorOf, expectError } from "../../support/formats";

const Config = t.struct({
  port: t.int32,
  hosts: t.vector(t.string),
  log: t.struct({ on: t.bool }),
});
const load = (text, type = Config) => nameValue.decode(text, type, { inline: true });

test.each([
  'port=1 hosts=["a#b"]log={on=true}',
  'log = { on = TRUE }, hosts = [ "a#b", ], port = 1,',
  '# top\nport = 1# one\nhosts = [ # "x",\n "a#b" ]\nlog # c\n= # d\n{ on = true } # end',
  '\tport\n=\n1\n\n\n"hosts" = [\n"a#b"\n]\nlog = { "on" = true, }\n',
  '{ port = 1 hosts = [ "a#b" ] log = { on = true } }',
  'old = { port = [ 9, {} ] }\nport = 1\nhosts = [ "a#b" ]\nlog = { on = true }',
])("loads %j", (text) => {
  expect(load(text)).toEqual({ port: 1, hosts: ["a#b"], log: { on: true } });
});

test("a file of comments alone gives the defaults", () => {
  expect(load("# port = 1\n", t.struct({ port: t.withDefault(t.int32, 80) }))).toEqual({
    port: 80,
  });
});

test.each([
  ["a = info\n", "malformed", 1, 5, "strings need double quotes"],
  ["a = info", "malformed", 1, 5, "strings need double quotes"],
  ["a =\nb = 1\n", "malformed", 2, 1, "the name before it has no value"],
  ["a: 1\n", "malformed", 1, 2, "expected = after the name, found :"],
  ["max size = 1\n", "malformed", 1, 5, "needs double quotes"],
  ["größe = 1\n", "malformed", 1, 3, "needs double quotes"],
  ["a = 1 000\n", "malformed", 1, 7, "no separator between thousands"],
  ["a = 1;\n", "malformed", 1, 6, "expected a name, found ;"],
  ["// a\n", "malformed", 1, 1, "expected a name, found /"],
  ["a = [ 1 2 ]\n", "malformed", 1, 9, "expected , or ]"],
  ["a = 1\n}\n", "malformed", 2, 1, "expected a name, found }"],
  ['a = "x\nb = 1\n', "malformed", 1, 7, "a closing quote"],
  ["a = {\nb = 1\n", "truncated", 3, 1, "the end of the input"],
  ["a =", "truncated", 1, 4, "expected a value"],
  ["a", "truncated", 1, 2, "expected = after the name"],
])("%j is %s at line %i, column %i", (text, code, line, column, reason) => {
  expect(expectError(() => load(text), code, reason)).toMatchObject({ line, column });
});

test("an error gives the path, the facts and the place", () => {
  expect(errorOf(() => load('port = 1\nhosts = [ "a", 2 ]\n')).message).toBe(
    "hosts[1]: expected a string, found 2 (line 2, column 16)",
  );
});
