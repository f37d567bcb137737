import { mismatch, tagOf } from "../core/errors.js";
import { type Type, defineType } from "../core/type.js";
import { int64AsNumber } from "./numbers.js";

// A time needs its zone: without one, each machine would read another moment.
const ISO_8601 =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[T ](\d\d:\d\d)(?:(:\d\d)(?:[.,](\d+))?)? ?(?:Z|([+-]\d\d):?(\d\d)?))?$/i;

function parse(text: string, truncates: boolean | undefined): Date {
  const match = ISO_8601.exec(text.trim());
  if (match) {
    const [
      ,
      year,
      month,
      day,
      time = "00:00",
      seconds = ":00",
      fraction = "",
      hours,
      minutes = "00",
    ] = match;
    const zone = hours ? `${hours}:${minutes}` : "Z";
    const date = new Date(
      `${year}-${month}-${day}T${time}${seconds}.${fraction.padEnd(3, "0").slice(0, 3)}${zone}`,
    );
    // `Date` turns 30 February into March. The calendar repeats every 400 years.
    const lastDay = new Date(Date.UTC(2000 + (Number(year) % 400), Number(month), 0)).getUTCDate();
    if (Number(day) <= lastDay && !Number.isNaN(date.getTime())) {
      if (truncates || !/[1-9]/.test(fraction.slice(3))) return date;
      throw mismatch("a time to the millisecond", text).hint(
        "set truncateDates to drop the finer digits",
      );
    }
  }
  throw mismatch(
    'an ISO 8601 date with its zone, to the millisecond, such as "2024-01-31T12:00:00Z"',
    text,
  );
}

/** A Date: ISO 8601 in text, `int64_t` milliseconds since 1970 in binary. */
export const date: Type<Date> = /* @__PURE__ */ defineType<Date>({
  name: "date",
  minBytes: 8,
  description: { kind: "date" },
  save(ar, value) {
    if (tagOf(value) !== "Date") throw mismatch("a Date", value);
    const time = value.getTime();
    if (Number.isNaN(time)) throw mismatch("a valid Date", time, "out_of_range");
    if (ar.isText) ar.writeString(value.toISOString());
    else int64AsNumber.save(ar, time);
  },
  load(ar) {
    if (ar.isText) return parse(ar.readString(), ar.options.truncateDates);
    const time = int64AsNumber.load(ar);
    if (Math.abs(time) <= 8.64e15) return new Date(time);
    throw ar.errorAt(mismatch("milliseconds that a Date can hold", time, "out_of_range"), 8);
  },
});
