// The tree of a file that is read with no types.

import { type Item, type Sample, fieldsOf, hasKeys, isNode, tagOf } from "../sample/item.js";
import { type Limits, type TreeNode, keyText, stringLeaf } from "./tree.js";

const NULL: TreeNode = { text: "null", colour: "faint" };

function isEntry(item: Item): boolean {
  return hasKeys(item, "key", "value") && !isNode(item.children[0]);
}

function treeOfItem(item: Item, limits: Limits, className = ""): TreeNode {
  const { pointer, kind, text, children } = item;
  if (pointer?.target) return treeOfItem(pointer.target, limits, pointer.className);
  if (pointer?.missing)
    return { text: `→ object ${pointer.missing}, which is missing`, colour: "red" };
  if (pointer || kind === "null") return NULL;
  if (kind === "string") return stringLeaf(text, limits);
  if (!isNode(item)) return { text, colour: "yellow" };
  if (hasKeys(item, "nullopt", "data") && children[0].text === "false")
    return treeOfItem(children[1], limits);
  if (hasKeys(item, "nullopt") && children[0].text === "true") return { ...NULL, text: "nullopt" };

  const tag = tagOf(item);
  const fields = fieldsOf(item);
  const isArray = fields.length > 1 && fields.every(({ name }, index) => name === `value${index}`);
  const isList =
    kind === "array" || (isArray && fields.every((field) => field.kind === fields[0].kind));
  const isMap = isList && fields.every(isEntry);
  return {
    title: [className, tag && `v${tag.text}`].filter(Boolean).join(" "),
    isList,
    size: fields.length,
    identity: item,
    at(index) {
      const field = fields[index];
      if (!isMap) return [isList ? undefined : keyText(field.name), treeOfItem(field, limits)];
      const [key, value] = field.children;
      return [
        key.kind === "string" ? JSON.stringify(key.text) : key.text,
        treeOfItem(value, limits),
      ];
    },
  };
}

/** A root that holds only an unnamed value stands for that value. */
export function treeOfSample({ root }: Sample, limits: Limits): TreeNode {
  return treeOfItem(hasKeys(root, "value0") ? root.children[0] : root, limits);
}
