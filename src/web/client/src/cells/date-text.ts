import type { FieldType } from '../api/description.js';
import { fromDate, toDate } from './dates.js';
import { toAsciiDigits } from './numbers.js';

// Always Gregorian, since a year of another calendar would be parsed back as a Gregorian one.
const day = { calendar: 'gregory', year: 'numeric', month: 'numeric', day: 'numeric' } as const;
const dayFormat = new Intl.DateTimeFormat(undefined, day);
const timeFormat = new Intl.DateTimeFormat(undefined, { ...day, hour: 'numeric', minute: 'numeric', second: 'numeric' });

const numericParts = ['year', 'month', 'day', 'hour', 'minute', 'second'];
const orderOf = (format: Intl.DateTimeFormat) =>
  format.formatToParts(0).map((part): string => part.type).filter((type) => numericParts.includes(type));

/** The order of a typed date's parts in this locale, by how many numbers it has. */
const layouts: Record<number, string[] | undefined> = {
  3: orderOf(dayFormat),
  5: orderOf(timeFormat).filter((type) => type !== 'second'),
  6: orderOf(timeFormat),
};

const lettersOf = (text: string) => text.replace(/\P{L}/gu, '').toLowerCase();

/** A date in the browser's locale. An early year is written in ISO 8601, where it cannot be taken for a short form. */
export function formatDate(date: Date, type: FieldType): string {
  if (Number.isNaN(date.getTime())) return String(date);
  if (date.getFullYear() < 1000) return fromDate(date, type);
  return (type === 'date' ? dayFormat : timeFormat).format(date);
}

/** Reads ISO 8601, or a date as the browser's locale writes it. Other text stays as it is, for the server to read or reject. */
export function parseLocalDate(typed: string, type: FieldType): Date | string {
  const text = toAsciiDigits(typed).trim();
  if (/^([+-]\d{6}|\d{4})-\d\d-\d\d(T| \d\d:|$)/.test(text)) return parseIso(text.replace(' ', 'T'), type);

  const numbers = text.match(/\d+/g) ?? [];
  const layout = layouts[numbers.length];
  const hasTime = numbers.length > 3;
  const hasOffset = /\+|\s-/.test(text);
  if (!layout || hasOffset || (hasTime && type === 'date')) return typed;

  const part = (name: string) => Number(numbers[layout.indexOf(name)] ?? 0);
  const year = part('year');
  const month = part('month') - 1;
  const dayOfMonth = part('day');
  const hour = part('hour');
  if (year < 1000 || part('minute') > 59 || part('second') > 59) return typed;

  // On a 12-hour clock, the right hour is the one that the locale writes with the same words, such as PM.
  const letters = lettersOf(text);
  const format = hasTime ? timeFormat : dayFormat;
  const hours = letters === '' || hour > 12 ? [hour] : [hour, (hour + 12) % 24];
  return hours
    .map((each) => new Date(year, month, dayOfMonth, each, part('minute'), part('second')))
    .filter((date) => date.getMonth() === month && date.getDate() === dayOfMonth)
    .find((date) => letters === '' || lettersOf(format.format(date)) === letters) ?? typed;
}

function parseIso(text: string, type: FieldType): Date | string {
  // A time in a date field is left as text for the server to validate. It also gets the text behind a Date, and so rejects 30 February.
  return type === 'date' && text.includes('T') ? text : toDate(text, type);
}
