import { t, xml } from "cereal-ts";
import { errorOf, expectError } from "../../support/formats";
import { xmlOf } from "../text/samples";

const Ints = t.vector(t.int32);
const load = (body, type, options?) => xml.decode(xmlOf(body), type, options);

test.each([
  ["<s/>", ""],
  ["<s />", ""],
  ["<s> \n </s>", ""],
  ["<s>\n\t a  b \n</s >", "a  b"],
  ['<s xml:space="preserve"> a </s>', " a "],
  ["<s a='>' xml:space = 'preserve'\n> </s>", " "],
  ['<s xml:space="&#112;reserve"> a </s>', " a "],
  ['<s type="std::string" xml:space="preserve"> a </s>', " a "],
  ['<s 1st="a" f(x)="b" 𠮷="c" __proto__="d">a</s>', "a"],
  ["<s>&#10;</s>", "\n"],
  ["<s> &#32;<!-- a --> <![CDATA[ ]]> </s>", "   "],
  ['<s xml:space="default"> a </s>', "a"],
  ["<s a=\"xml:space='preserve'\"> a </s>", "a"],
  ["<s>&lt;&gt;&amp;&quot;&apos; > \" '</s>", "<>&\"' > \" '"],
  ["<s>&amp;lt;&#38;lt;</s>", "&lt;&lt;"],
  ["<s>&#233;&#xE9;&#x1f600;&#0065;&#1;</s>", "éé😀A\x01"],
  ["<s> &#32;a&#10; </s>", " a\n"],
  ["<s>a\x01b</s>", "a\x01b"],
  ["<s>a\r\nb\rc&#13;</s>", "a\nb\nc\r"],
  ["<s><![CDATA[<a>&amp;<!-- b -->]]></s>", "<a>&amp;<!-- b -->"],
  ["<s>\n <![CDATA[ a\r\nb ]]>\n</s>", " a\nb "],
  ["<s>a <![CDATA[]]]]><![CDATA[>]]> b</s>", "a ]]> b"],
  ["<s><![CDATA[]]></s>", ""],
  ["<s>a<!-- <b> & ' --> <?pi \" ?>b</s>", "a b"],
  ["<s><![CDATA[<!DOCTYPE a>]]><!-- <!DOCTYPE a> --></s>", "<!DOCTYPE a>"],
])("%j is the string %j", (body, value) => {
  expect(load(body, t.string)).toBe(value);
});

test("numbers and bools may be padded, commented or in CDATA", () => {
  expect(
    load("<v><i>\n 1\t</i><i>2<!-- two --></i><i><![CDATA[ 3 ]]></i><i>&#52;</i></v>", Ints),
  ).toEqual([1, 2, 3, 4]);
  expect(load("<v><i> True </i><i>1</i><i>0</i></v>", t.vector(t.bool))).toEqual([
    true,
    true,
    false,
  ]);
});

test("a container has the children that the file has now, whatever their names", () => {
  expect(
    load(
      '<v size="2"><value5>1</value5><!-- <value1>9</value1> --><value0>2</value0><value0>3</value0><x>4</x></v>',
      Ints,
    ),
  ).toEqual([1, 2, 3, 4]);
  for (const body of ["<v/>", "<v></v>", "<v>\n</v>", "<v><!-- none --></v>"])
    expect(load(body, Ints)).toEqual([]);
});

test.each([
  "<cereal><n>1</n></cereal>",
  '<?xml version="1.0" standalone="yes"?><?xml-stylesheet href="a"?><!-- a --><cereal><n>1</n></cereal><!-- b -->\n',
  '<cereal xmlns="urn:a" xmlns:b="urn:b"><n b:unit="m" type="x">1</n></cereal>',
])("loads %j", (text) => {
  expect(xml.decode(text, t.int32)).toBe(1);
});

test.each(["v[0]", "1st", "f(x)", "𠮷", "a=b", "a.b-c", "a<b", "a&b", "it's", '"', "*p", "\x01"])(
  "the name %j loads, read or skipped",
  (name) => {
    const body = `<${name}>1</${name}><${name} size="dynamic"/><${name} a='b' ><i/></${name} ><n>2</n>`;
    expect(load(body, t.int32, { name })).toBe(1);
    expect(load(body, t.int32, { name: "n" })).toBe(2);
  },
);

test("references to white space are white space between elements, and in an empty node", () => {
  expect(load("&#10;<v>&#13;\n<i>1</i>&#9;&#x20;<i>2</i>&#xA;</v>&#13;", Ints)).toEqual([1, 2]);
  expect(load("<v>&#13;\n&#10;</v>", Ints)).toEqual([]);
  expect(xml.decode("<cereal>&#10;</cereal>", Ints, { inline: true })).toEqual([]);
  expectError(() => load("<v><i>1</i>&#160;</v>", Ints), "wrong_type", "stray text");
});

test("the root must have the expected name", () => {
  expect(xml.decode("<état><n>1</n></état>", t.int32, { rootName: "état" })).toBe(1);
  expectError(
    () => xml.decode("<state><n>1</n></state>", t.int32),
    "malformed",
    "found <state>; set rootName",
  );
});

test("an empty root gives the defaults", () => {
  const Config = t.struct({ port: t.withDefault(t.int32, 80) });
  for (const text of ["<cereal/>", "<cereal>\n</cereal>"])
    expect(xml.decode(text, Config, { inline: true })).toEqual({ port: 80 });
});

test.each([
  ["<v/>", t.int32, 'found ""'],
  ["<v>yes</v>", t.bool, 'expected true or false, found "yes"'],
  ["<v>a<b>c</b></v>", t.string, "expected a string, found stray text"],
  ["<v><b>c</b></v>", t.string, "expected a string, found elements"],
  ["<v>1 2</v>", Ints, 'expected elements, found "1 2"'],
  ["<v>1<i>2</i></v>", Ints, "stray text"],
  ["<v><i>1</i>2</v>", Ints, "stray text"],
  ["<v><i>1</i><![CDATA[2]]></v>", Ints, "stray text"],
  ["1<v>1</v>", t.int32, "stray text"],
  ["1", t.int32, "stray text"],
])("%s is not coerced", (body, type, reason) => {
  expectError(() => load(body, type), "wrong_type", reason);
});

test("a char is one ASCII character", () => {
  for (const text of ["ab", "é"])
    expectError(() => load(`<c>${text}</c>`, t.char), "out_of_range", "one ASCII character");
});

test.each([
  [
    '<!DOCTYPE cereal [<!ENTITY a "b">]>\n<cereal><s>&a;</s></cereal>',
    "malformed",
    1,
    "DOCTYPE is refused",
  ],
  ["<cereal>\n<!doctype a><s/></cereal>", "malformed", 2, "DOCTYPE is refused"],
  ["<cereal>\n<s>&nbsp;</s></cereal>", "malformed", 2, "&nbsp; is no character"],
  ["<cereal>\n<s>&#0;</s></cereal>", "malformed", 2, "&#0; is no character"],
  ["<cereal>\n<s>&#xD800;</s></cereal>", "malformed", 2, "is no character"],
  ["<cereal>\n<s>&#x110000;</s></cereal>", "malformed", 2, "is no character"],
  ["<cereal>\n<s>a & b</s></cereal>", "malformed", 2, "&amp;"],
  ["<cereal>\n<s>a < b</s></cereal>", "malformed", 2, "write < as &lt;"],
  ["<cereal>\n<s>\0</s></cereal>", "malformed", 2, "NUL"],
  ["<cereal><!--\r\n\r-->\n<s>a</S></cereal>", "malformed", 4, "closing tag"],
  ["<cereal>\n<s>a</ss></cereal>", "malformed", 2, "</s> (opened in line 2), found </ss>"],
  ["<cereal>\n<ss>a</s></cereal>", "malformed", 2, "closing tag </ss>"],
  ["<cereal>\n<s>a</s b></cereal>", "malformed", 2, "closing tag </s>"],
  ["<cereal><s/></cereal>\n</s>", "malformed", 2, "closes nothing"],
  ["<cereal>\n<s?/></cereal>", "malformed", 2, "not well-formed"],
  ["<cereal>\n<>a</></cereal>", "malformed", 2, "not well-formed"],
  ["<cereal>\n<s>a <b</s></cereal>", "malformed", 2, "write < as &lt;"],
  ["<cereal>\n<s 1st='a' 1st='b'/></cereal>", "malformed", 2, "1st"],
  ['<cereal>\n<s size="dynamic" size="dynamic"/></cereal>', "malformed", 2, "size"],
  ["<cereal>\n< s/></cereal>", "malformed", 2, "not well-formed"],
  ["<cereal>\n<s/ ></s></cereal>", "malformed", 2, "not well-formed"],
  ["<cereal>\n<s a=1>a</s></cereal>", "malformed", 2, "not well-formed"],
  ["<cereal><s/></cereal>\n<cereal/>", "malformed", 2, "one root element"],
  ["<cereal><s/></cereal>\nmore", "malformed", 2, "outside the root"],
  ["<cereal/>\nmore", "malformed", 2, "outside the root"],
  ["<cereal/><!-- a -->\nmore", "malformed", 2, "outside the root"],
  ["<!-- a -->\nmore<cereal/>", "malformed", 2, "outside the root"],
  ["<cereal>\n<s>a</s>", "truncated", 2, "ends before its root"],
  ["<cereal>\n<s>a</s", "truncated", 2, "inside this tag"],
  ["<cereal>\n<!-- a", "truncated", 2, "-->"],
  ["<cereal>\n<s><![CDATA[a", "truncated", 2, "]]>"],
  ['<?xml version="1.0"?>\n', "truncated", 2, "ends before its root"],
])("%j is %s at line %i", (text, code, line, reason) => {
  expect(expectError(() => xml.decode(text, t.string), code, reason).line).toBe(line);
});

test("an error gives the path, the facts and the place of the element", () => {
  const Player = t.struct({ items: t.vector(t.struct({ count: t.uint8 })) });
  const messageOf = (item) =>
    errorOf(() =>
      load(`<player><items><!-- é\n-->\n\t${item}</items></player>`, Player, { name: "player" }),
    ).message;
  expect(messageOf("<i><count>300</count></i>")).toBe(
    "player.items[0].count: expected uint8 (0 to 255), found 300 (line 3, column 5)",
  );
  expect(messageOf("<i/>")).toBe('player.items[0].count: "count" is missing (line 3, column 2)');
});
