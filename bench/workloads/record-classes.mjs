// The records as classes, once for each way of writing a hook. They repeat their fields because a
// shared base class would make them faster or slower than classes that users write.

import { t } from "cereal-ts";

export class FieldsPoint {
  x = 0;
  y = 0;
  z = 0;

  serialize(ar) {
    ar.fields(this, { x: t.float64, y: t.float64, z: t.float64 });
  }
}

export class FieldsUser {
  id = 0;
  name = "";
  email = "";
  age = 0;
  active = false;
  balance = 0;
  created = 0;
  position = new FieldsPoint();
  tags = [];
  scores = [];
  note = "";

  serialize(ar) {
    ar.fields(this, {
      id: t.uint32,
      name: t.string,
      email: t.string,
      age: t.uint8,
      active: t.bool,
      balance: t.float64,
      created: t.int64AsNumber,
      position: FieldsPoint,
      tags: t.vector(t.string),
      scores: t.vector(t.int32),
      note: t.string,
    });
  }
}

export class FlatUser {
  id = 0;
  name = "";
  email = "";
  age = 0;
  active = false;
  balance = 0;
  created = 0;
  note = "";

  serialize(ar) {
    ar.fields(this, {
      id: t.uint32,
      name: t.string,
      email: t.string,
      age: t.uint8,
      active: t.bool,
      balance: t.float64,
      created: t.int64AsNumber,
      note: t.string,
    });
  }
}

export class ValuePoint {
  x = 0;
  y = 0;
  z = 0;

  serialize(ar) {
    this.x = ar.value("x", this.x, t.float64);
    this.y = ar.value("y", this.y, t.float64);
    this.z = ar.value("z", this.z, t.float64);
  }
}

export class ValueUser {
  id = 0;
  name = "";
  email = "";
  age = 0;
  active = false;
  balance = 0;
  created = 0;
  position = new ValuePoint();
  tags = [];
  scores = [];
  note = "";

  serialize(ar) {
    this.id = ar.value("id", this.id, t.uint32);
    this.name = ar.value("name", this.name, t.string);
    this.email = ar.value("email", this.email, t.string);
    this.age = ar.value("age", this.age, t.uint8);
    this.active = ar.value("active", this.active, t.bool);
    this.balance = ar.value("balance", this.balance, t.float64);
    this.created = ar.value("created", this.created, t.int64AsNumber);
    this.position = ar.value("position", this.position, ValuePoint);
    this.tags = ar.value("tags", this.tags, t.vector(t.string));
    this.scores = ar.value("scores", this.scores, t.vector(t.int32));
    this.note = ar.value("note", this.note, t.string);
  }
}

export function asInstances(records, User, Point) {
  return records.map((record) =>
    Object.assign(
      new User(),
      record,
      Point && { position: Object.assign(new Point(), record.position) },
    ),
  );
}
