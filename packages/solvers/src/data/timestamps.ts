/** One timestamp: a date, a time of day, or both. */
import { monthOf, respell } from "./timestamp-spellings.ts";

export const dateOrders = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof dateOrders)[number];

export interface Timestamp {
  /** Seconds from 1970 to its date, for each order of day, month and year in which that is a date. */
  readonly dates: Partial<Record<DateOrder, number>> | undefined;
  /** Seconds since midnight, in universal time if it has a zone. */
  readonly clock: number;
  readonly hasZone: boolean;
  /** Whether it may as well be a duration, and whether that may be of minutes and seconds. */
  readonly isBare: boolean;
  readonly isShort: boolean;
}

const longest = 60;
const date = /^(\d{1,4}|[a-z]{3,10})([-/. ]) ?(\d{1,2}|[a-z]{3,10})(?:[-/.,] ?| )(\d{1,4})(?![\d:])\.?(?:[t_-]|,? |$)/;
const clock =
  /^(\d{1,5}):([0-5]\d)(?::([0-5]\d))?([.,]\d+|:\d{3})? ?(?:([ap])\.? ?m\.?)? ?(z|utc|gmt)?(?:([-+])(\d\d?):?(\d\d)?)?$/;
/** Beside a date, a time may be written 8.00.00 or 08-00-00. With no seconds, it could be a decimal fraction. */
const pointed = /^(\d\d?)([.-])(\d\d)\2(\d\d)/;

export function timestampOf(text: string): Timestamp | undefined {
  if (text.length > longest) return undefined;
  const tidy = respell(text);
  const day = date.exec(tidy);
  const rest = day && tidy.slice(day[0].length).replace(pointed, "$1:$3:$4");
  const time = clock.exec(rest === "" ? "0:00" : (rest ?? tidy));
  if (!time) return undefined;
  const [, hours, minutes, seconds, fraction, half, universal, sign, zoneHours = 0, zoneMinutes = 0] = time;
  const hasZone = universal !== undefined || sign !== undefined;
  const isBare = !day && !half && !hasZone;
  if (Number(hours) > (half ? 12 : isBare ? Infinity : 24)) return undefined;

  const dates = day ? datesOf([day[1], day[3], day[4]], day[2]) : undefined;
  if (dates && Object.keys(dates).length === 0) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === "p" ? 12 : 0) : Number(hours);
  const offset = (sign === "-" ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  const part = Number(fraction?.replace(/[,:]/, ".") ?? 0) * (seconds ? 1 : 60);
  const sinceMidnight = (hour * 60 + Number(minutes) - offset) * 60 + Number(seconds ?? 0) + part;
  return { dates, clock: sinceMidnight, hasZone, isBare, isShort: isBare && !seconds };
}

function datesOf(parts: readonly string[], separator: string): NonNullable<Timestamp["dates"]> {
  const isNamed = parts.some((part) => /^[a-z]/.test(part));
  const dates: Timestamp["dates"] = {};
  for (const order of dateOrders) {
    const [d, m, y] = [..."dmy"].map((letter) => parts[order.indexOf(letter)]);
    if (d.length > 2 || !/^(?:\d\d){1,2}$/.test(y)) continue;
    // By custom, 05.03.24 and 05-Mar-24 begin with the day.
    if (parts[0].length <= 2 && (isNamed || separator === ".") && order !== "dmy") continue;
    const month = isNamed ? monthOf(m) : Number(m) - 1;
    // Years of two digits are those of POSIX: 1969 to 2068.
    const year = Number(y) + (y.length === 4 ? 0 : Number(y) < 69 ? 2000 : 1900);
    const moment = new Date(Date.UTC(year, month, Number(d)));
    if (moment.getUTCMonth() === month && moment.getUTCDate() === Number(d)) dates[order] = moment.getTime() / 1000;
  }
  // A date that can be read in only one way by its form fits a column of any order.
  const only = isNamed || parts[0].length === 4 ? Object.values(dates)[0] : undefined;
  return only === undefined ? dates : { dmy: only, mdy: only, ymd: only };
}
