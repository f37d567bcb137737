import { edit, json, nameValue, xml } from "cereal-ts";
import { InputArchive } from "../../src/core/input-archive";
import { loadDocument } from "../../src/core/format";
import { beginEdit } from "../../src/edit/session";
import { runs } from "../support/runs";
import { change, part, randomScene, whole } from "./scene";

const numRuns = runs(100);

/** Loads as C++ does: whatever is stored once must have come by before it is needed. */
function loadInOrder(format, text, options) {
  class InOrder extends format.Input {
    enterDefinition = () => false;
    versionElsewhere = () => undefined;
    getPolymorphicName = InputArchive.prototype.getPolymorphicName;
  }
  return loadDocument(new InOrder(text, options), whole.Scene, options);
}

const ways = [
  ["json", json, {}, (text) => `// ${text}`],
  ["plain json", json, { plain: true }, (text) => `/* ${text} */`],
  ["xml", xml, {}, (text) => `<!-- ${text} -->`],
  ["name = value", nameValue, { inline: true }, (text) => `# ${text}`],
];

describe.each(ways)("%s", (_name, format, options, comment) => {
  const save = (scene) => format.encode(scene, whole.Scene, options);
  const LABELLED = /^([ \t]*)(?:"label": "|label = "|<label>)(item \d+).*$/gm;
  const withComments = (text) =>
    text.replace(
      LABELLED,
      (line, margin, label) =>
        `${margin}${comment(`above ${label}`)}\n${line} ${comment(`beside ${label}`)}`,
    );
  const commentsIn = (text) => text.match(/^.*(above|beside).*$/gm);

  test("the owner of a file finds the changes of a tool that knows a part, and all else", () => {
    for (let index = 0; index < numRuns; index++) {
      const text = withComments(save(randomScene(index)));
      const expected = save(change(randomScene(index), index, whole));
      const edited = edit(format, text, part.Scene, (scene) => change(scene, index, part), options);
      expect([index, save(loadInOrder(format, edited, options))]).toEqual([index, expected]);
      expect(commentsIn(edited)).toEqual(commentsIn(withComments(expected)));
    }
  });

  test("so it does if the tool hands over a copy with one change", () => {
    for (let index = 0; index < numRuns / 2; index++) {
      const text = save(randomScene(index));
      const copy = change(format.decode(text, part.Scene, options), index, part, 1);
      const edited = beginEdit(format, text, part.Scene, options).finish(copy);
      const expected = save(change(randomScene(index), index, whole, 1));
      expect([index, save(loadInOrder(format, edited, options))]).toEqual([index, expected]);
    }
  });
});
