import { binary } from "cereal-ts";
import assert from "node:assert";
import { cbor, cborX, msgpackr, ours, packr } from "../peers/index.mjs";
import { Circle, Group, Label, Material, Shapes, makeShapes } from "./graph-data.mjs";

/** Each class as an array of its fields and back, which is the peers' quickest form. */
function make(Class, id, material) {
  const shape = new Class();
  shape.id = id;
  shape.material = material;
  return shape;
}
const CODECS = [
  [
    Material,
    (m) => [m.name, m.color],
    (a) => {
      const m = new Material();
      m.name = a[0];
      m.color = a[1];
      return m;
    },
  ],
  [
    Circle,
    (s) => [s.id, s.material, s.radius],
    (a) => {
      const s = make(Circle, a[0], a[1]);
      s.radius = a[2];
      return s;
    },
  ],
  [
    Label,
    (s) => [s.id, s.material, s.text],
    (a) => {
      const s = make(Label, a[0], a[1]);
      s.text = a[2];
      return s;
    },
  ],
  [
    Group,
    (s) => [s.id, s.material, s.members],
    (a) => {
      const s = make(Group, a[0], a[1]);
      s.members = a[2];
      return s;
    },
  ],
];

function checkGraph(loaded, shapes) {
  assert.equal(loaded.length, shapes.length);
  const materials = new Set();
  for (const [index, shape] of shapes.entries()) {
    const { members = [], ...fields } = loaded[index];
    const { members: expectedMembers = [], ...expectedFields } = shape;
    assert.equal(loaded[index].constructor, shape.constructor, "classes are lost");
    assert.deepStrictEqual(fields, expectedFields);
    assert.equal(members.length, expectedMembers.length);
    assert(
      members.every((member, at) => member === loaded[expectedMembers[at].id]),
      "identity is lost",
    );
    materials.add(fields.material);
  }
  assert.equal(materials.size, 200, "identity is lost");
}

function withClasses(contender) {
  for (const [index, [Class, write, read]] of CODECS.entries()) {
    msgpackr.addExtension({ Class, type: 11 + index, write, read });
    const encode = (value, encodeArray) => encodeArray(write(value));
    cbor.addExtension({ Class, tag: 40_001 + index, encode, decode: read });
  }
  return contender({ structuredClone: true });
}

export default {
  sizes: [20_000],
  make: makeShapes,
  check: checkGraph,
  contenders: {
    classes: () => ours(binary, Shapes),
    msgpackr: () => withClasses(packr),
    "cbor-x": () => withClasses(cborX),
  },
};
