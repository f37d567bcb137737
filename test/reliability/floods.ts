// Documents in which one thing is repeated up to the size limit: [before, repeated, after, outcome].
// A counter replaces %%%%%. The outcome is the value of the field `n`, or the code of the error.

export const floods = {
  json: {
    "white space": ['{"n":', " \n", "7}", 7],
    "unread items": ['{"a":[', "0,", '0],"n":7}', 7],
    "unread keys": ["{", '"a":{},', '"n":7}', 7],
    "one key many times, but not the wanted one": ["{", '"a":0,', '"b":7}', "missing_field"],
    "different keys, but not the wanted one": ["{", '"%%%%%":0,', '"b":7}', "missing_field"],
    "an unread string of escapes": ['{"a":"', "\\n", '","n":7}', 7],
    "a string of escapes for a number": ['{"n":"', "\\n€", '"}', "wrong_type"],
    "a string that never ends": ['{"n":"', "a", "", "truncated"],
    "a comment that never ends": ["{/*", "*", "", "truncated"],
    "one key": ['{"', "a", '":7}', "limit"],
    digits: ['{"n":', "9", "}", "limit"],
    "one word": ['{"n":', "a", "}", "malformed"],
    "open brackets": ['{"n":', "[", "", "limit"],
  },
  nameValue: {
    comments: ["", "#\n", "n = 7", 7],
    "unread keys": ["", "a = 1\n", "n = 7", 7],
    "one key": ["", "a", " = 7", "limit"],
    digits: ["n = ", "9", "", "limit"],
    "open braces": ["n = ", "{a=", "", "limit"],
  },
  xml: {
    "white space": ["<cereal>", " \n", "<n>7</n></cereal>", 7],
    "CR LF": ["<cereal>", "\r\n", "<n>7</n></cereal>", 7],
    "unread elements": ["<cereal>", "<item>1234567890</item>", "<n>7</n></cereal>", 7],
    "empty elements": ["<cereal>", "<a/>", "<n>7</n></cereal>", 7],
    "different attributes": [
      "<cereal>",
      "<a unit='%%%%%' note='made by some tool'/>",
      "<n>7</n></cereal>",
      7,
    ],
    "references for a number": ["<cereal><n>", "&#8364;", "</n></cereal>", "limit"],
    "unread text": ["<cereal><a>€", "a", "</a><n>7</n></cereal>", 7],
    "unread references": ["<cereal><a>", "&lt;", "</a><n>7</n></cereal>", 7],
    "unread CDATA": ["<cereal><a><![CDATA[", "<", "]]></a><n>7</n></cereal>", 7],
    "CDATA sections": ["<cereal><a>", "<![CDATA[a]]>", "</a><n>7</n></cereal>", 7],
    comments: ["<cereal>", " <!---->", "<n>7</n></cereal>", 7],
    "a comment that never ends": ["<cereal><!--", "a", "", "truncated"],
    "one attribute": ['<cereal><n a="', "a", '">7</n></cereal>', "limit"],
    attributes: ["<cereal><n", ' a=""', ">7</n></cereal>", "limit"],
    "one name": ["<cereal><", "a", "/><n>7</n></cereal>", "limit"],
    "one instruction": ["<cereal><?a ", "a", "?><n>7</n></cereal>", 7],
    digits: ["<cereal><n>", "9", "</n></cereal>", "limit"],
    "open tags": ["<cereal>", "<a>", "", "limit"],
    "closing tags": ["<cereal>", "</a>", "", "malformed"],
    "text after the root": ["<cereal><n>7</n></cereal>", "a\n", "", "malformed"],
    "lines before a wrong tag": ["<cereal>", "\n", "</a>", "malformed"],
  },
};

/** A document of at most `size` bytes. */
export function flood(formatName, kind, size) {
  const [before, unit, after] = floods[formatName][kind];
  const step = Buffer.byteLength(unit);
  const room = size - Buffer.byteLength(before + after);
  const fill = Buffer.alloc(room - (room % step), unit);
  for (let at = unit.indexOf("%"); at >= 0 && at < fill.length; at += step) {
    fill.write(
      Math.floor(at / step)
        .toString(36)
        .padStart(5, "0"),
      at,
    );
  }
  return Buffer.concat([Buffer.from(before), fill, Buffer.from(after)]);
}
