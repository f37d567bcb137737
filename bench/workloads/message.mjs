import { binary, json, t } from "cereal-ts";
import { avro, avroRecord, nativeJson, ours, packers } from "../peers/index.mjs";

export const Message = t.struct({
  id: t.uint32,
  kind: t.string,
  x: t.float64,
  y: t.float64,
  urgent: t.bool,
  text: t.string,
});

const AVRO = {
  id: "int",
  kind: "string",
  x: "double",
  y: "double",
  urgent: "boolean",
  text: "string",
};

export default {
  sizes: [1],
  make: () => ({
    id: 48213,
    kind: "move",
    x: 1523.482,
    y: -87.0625,
    urgent: true,
    text: "heading for the north gate now",
  }),
  contenders: {
    struct: () => ours(binary, Message),
    "compact JSON": () => ours(json, Message, { indent: 0 }),
    avsc: () => avro(avroRecord("Message", AVRO)),
    ...packers,
    "native JSON": () => nativeJson,
  },
};
