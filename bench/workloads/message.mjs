import { binary, json, t } from "cereal-ts";
import {
  avro,
  avroRecord,
  deValue,
  nativeJson,
  nodeV8,
  ours,
  packers,
  proto,
  superJson,
} from "../peers/index.mjs";

const Message = t.struct({
  id: t.uint32,
  kind: t.string,
  x: t.float64,
  y: t.float64,
  urgent: t.bool,
  text: t.string,
});

export default function message() {
  return {
    title: "One small message a call",
    value: {
      id: 48213,
      kind: "move",
      x: 1523.482,
      y: -87.0625,
      urgent: true,
      text: "heading for the north gate now",
    },
    contenders: [
      ours("binary", binary, Message),
      ours("JSON, compact", json, Message, { indent: 0 }),
      avro(
        avroRecord("Message", {
          id: "int",
          kind: "string",
          x: "double",
          y: "double",
          urgent: "boolean",
          text: "string",
        }),
      ),
      proto(
        "message Root { uint32 id = 1; string kind = 2; double x = 3; double y = 4; bool urgent = 5; string text = 6; }",
      ),
      ...packers(),
      nodeV8,
      nativeJson,
      superJson,
      deValue,
    ],
  };
}
