import type { FieldType } from '../api/description.js';

// The server's text for each decoded Date, since a Date loses microseconds and cannot hold a local time that its zone skipped.
const origins = new WeakMap<Date, { text: string; time: number; type: FieldType }>();

export const isDateType = (type: FieldType) => type === 'date' || type === 'timestamp' || type === 'timestamptz';

/** Parses the server's text as a Date. Text that no Date can hold, such as `infinity`, stays text. */
export function toDate(text: string, type: FieldType): Date | string {
  if (!/^([+-]\d{6}|\d{4})-\d\d-\d\d(T|$)/.test(text)) return text;
  // JavaScript reads a bare day as UTC, but a day with a time as local.
  const date = new Date(text.includes('T') ? text : `${text}T00:00:00`);
  if (Number.isNaN(date.getTime())) return text;
  origins.set(date, { text, time: date.getTime(), type });
  return date;
}

export function fromDate(date: Date, type: FieldType): string {
  const origin = origins.get(date);
  if (origin?.time === date.getTime() && origin.type === type) return origin.text;
  if (type !== 'date' && type !== 'timestamp') return date.toISOString();
  const wallClock = new Date(0);
  wallClock.setUTCFullYear(date.getFullYear(), date.getMonth(), date.getDate());
  wallClock.setUTCHours(date.getHours(), date.getMinutes(), date.getSeconds(), date.getMilliseconds());
  return wallClock.toISOString().replace(type === 'date' ? /T.*/ : /Z$/, '');
}
