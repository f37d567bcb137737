// The limit for loading the nested records as classes: a decoder for just these bytes, with no checks.
// It makes its strings as the library does, since the usual ways are slower.

import { StringReader } from "../../dist/esm/archives/bytes/string-reader.js";
import { FieldsUser } from "./record-classes.mjs";

let bytes;
let view;
let strings;
let at;

function size() {
  at += 8;
  return view.getUint32(at - 8, true);
}

function float64() {
  at += 8;
  return view.getFloat64(at - 8, true);
}

function string() {
  const length = size();
  return strings.utf8(at, (at += length));
}

function user() {
  const user = new FieldsUser();
  user.id = view.getUint32(at, true);
  at += 4;
  user.name = string();
  user.email = string();
  user.age = bytes[at++];
  user.active = bytes[at++] !== 0;
  user.balance = float64();
  user.created = view.getInt32(at + 4, true) * 2 ** 32 + view.getUint32(at, true);
  at += 8;
  const { position } = user;
  position.x = float64();
  position.y = float64();
  position.z = float64();
  const tags = (user.tags = new Array(size()));
  for (let index = 0; index < tags.length; index++) tags[index] = string();
  const scores = (user.scores = new Array(size()));
  for (let index = 0; index < scores.length; index++, at += 4)
    scores[index] = view.getInt32(at, true);
  user.note = string();
  return user;
}

export function decodeUsers(input) {
  bytes = input;
  view = new DataView(input.buffer, input.byteOffset, input.length);
  strings = new StringReader(bytes, view);
  at = 0;
  const users = new Array(size());
  for (let index = 0; index < users.length; index++) users[index] = user();
  return users;
}
