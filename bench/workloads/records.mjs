import { binary, json, nameValue, t, xml } from "cereal-ts";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import assert from "node:assert";
import { cppContenders } from "../cpp.mjs";
import {
  avro,
  avroArray,
  avroRecord,
  deValue,
  nativeJson,
  nodeV8,
  ours,
  packers,
  peer,
  proto,
  superJson,
} from "../peers/index.mjs";
import { FieldsPoint, FieldsUser, ValuePoint, ValueUser, asInstances } from "./record-classes.mjs";
import { Records, makeRecords } from "./record-data.mjs";
import { transformer } from "../peers/libraries.mjs";

// A double is the quickest way for both peers to hold a time in milliseconds.
const AVRO = avroArray(
  avroRecord("User", {
    id: "int",
    name: "string",
    email: "string",
    age: "int",
    active: "boolean",
    balance: "double",
    created: "double",
    position: avroRecord("Point", { x: "double", y: "double", z: "double" }),
    tags: avroArray("string"),
    scores: avroArray("int"),
    note: "string",
  }),
);

const PROTO = `
  message Point { double x = 1; double y = 2; double z = 3; }
  message User {
    uint32 id = 1; string name = 2; string email = 3; uint32 age = 4; bool active = 5;
    double balance = 6; double created = 7; Point position = 8; repeated string tags = 9;
    repeated sint32 scores = 10; string note = 11;
  }
  message Root { repeated User users = 1; }`;

function classTransformer(records) {
  class Point {}
  class User {}
  transformer.Type(() => Point)(User.prototype, "position");
  const save = (users) => JSON.stringify(transformer.instanceToPlain(users));
  const load = (text) => transformer.plainToInstance(User, JSON.parse(text));
  return { ...peer("class-transformer", save, load), value: asInstances(records, User, Point) };
}

/** What any XML reader built on this parser must do before it has a single value. */
function xmlParserAlone(records) {
  const parser = new XMLParser({
    preserveOrder: true,
    trimValues: false,
    parseTagValue: false,
    processEntities: false,
    jPath: false,
  });
  return {
    name: "fast-xml-parser alone",
    role: "reference",
    input: () => xml.encode(records, Records),
    load(text) {
      assert.equal(XMLValidator.validate(text), true);
      return parser.parse(text);
    },
    check(tree) {
      const child = (nodes, name) => nodes.find((node) => name in node)[name];
      const items = child(child(tree, "cereal"), "value0").filter((node) => !("#text" in node));
      assert.equal(items.length, records.length);
    },
  };
}

export default function records() {
  const value = makeRecords(20_000);
  const withHooks = (name, User, Point) => ({
    ...ours(name, binary, t.vector(User)),
    value: asInstances(value, User, Point),
  });
  return {
    title: "20,000 mixed records",
    value,
    contenders: [
      ours("binary", binary, Records),
      withHooks("binary, ar.fields", FieldsUser, FieldsPoint),
      withHooks("binary, ar.value", ValueUser, ValuePoint),
      ours("binary, no generated code", binary, Records, { generateCode: false }),
      ours("JSON, compact", json, Records, { indent: 0 }),
      ours("JSON, indented", json, Records),
      ours("name = value", nameValue, Records),
      ours("XML", xml, Records),
      avro(AVRO),
      proto(PROTO, "users"),
      ...packers(),
      nodeV8,
      nativeJson,
      superJson,
      deValue,
      classTransformer(value),
      xmlParserAlone(value),
      ...cppContenders(() => binary.encode(value, Records)),
    ],
  };
}
