// The limit for loading the nested records as classes: a decoder for just these bytes, with no checks.

import { FieldsUser } from "./record-classes.mjs";

let bytes;
let view;
let at;

function size() {
  at += 8;
  return view.getUint32(at - 8, true);
}

function float64() {
  at += 8;
  return view.getFloat64(at - 8, true);
}

/** For short ASCII, a call into Node costs more than the text does. */
function shortAscii(start, end) {
  const codes = new Array(end - start);
  for (let index = start; index < end; index++) {
    if (bytes[index] > 127) return undefined;
    codes[index - start] = bytes[index];
  }
  return String.fromCharCode.apply(null, codes);
}

function string() {
  const length = size();
  const start = at;
  at += length;
  return (length <= 32 ? shortAscii(start, at) : undefined) ?? bytes.utf8Slice(start, at);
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
  bytes = Buffer.from(input.buffer, input.byteOffset, input.length);
  view = new DataView(input.buffer, input.byteOffset, input.length);
  at = 0;
  const users = new Array(size());
  for (let index = 0; index < users.length; index++) users[index] = user();
  return users;
}
