import type { GridDescription } from '../api/description.js';
import type { Key, Row } from '../api/queries.js';
import { rememberLabels } from '../labels/known-labels.js';
import { fromDate, isDateType, toDate } from './dates.js';

/** Copies rows with `Date`s for their dates and timestamps. A day is its local midnight. It notes `_labels` for `formatCell`. */
export function decodeRows(description: GridDescription, rows: Row[]): Row[] {
  rememberLabels(description, rows);
  const dated = description.fields.filter((field) => isDateType(field.type));
  return rows.map((row) => {
    const copy = { ...row };
    for (const { name, type } of dated) {
      const value = row[name];
      if (typeof value === 'string') copy[name] = toDate(value, type);
    }

    return copy;
  });
}

export const decodeRow = (description: GridDescription, row: Row): Row => decodeRows(description, [row])[0] ?? row;

/** The reverse of `decodeRows`. A `Date` from there gives back the very text that it came from. */
export function encodeRow(description: GridDescription, row: Row): Row {
  return Object.fromEntries(Object.entries(row).map(([name, value]) => {
    if (!(value instanceof Date)) return [name, value];
    // JSON would make it null, and so erase the cell.
    if (Number.isNaN(value.getTime())) throw new RangeError(`'${name}' is not a valid date. Send a valid one, or null to clear it.`);
    return [name, fromDate(value, fieldOf(description, name)?.type ?? 'timestamptz')];
  }));
}

export const isSameValue = (one: unknown, other: unknown) =>
  one instanceof Date && other instanceof Date ? one.getTime() === other.getTime() : Object.is(one, other);

/** Restores the original object of each unchanged cell. An editor may return a copy of a `Date`, which has lost the server's text. */
export const keepUntouched = (updated: Row, previous: Row): Row =>
  Object.fromEntries(Object.entries(updated).map(([name, value]) => [name, isSameValue(value, previous[name]) ? previous[name] : value]));

/** The key that `row`, `update` and `delete` take. */
export function keyOf(description: GridDescription, row: Row): Key {
  const values = description.key.map((name) => encodeRow(description, { [name]: row[name] })[name]);
  return values.length === 1 ? (values[0] as Key) : values;
}

export const fieldOf = (description: GridDescription, name: unknown) => description.fields.find((field) => field.name === name);
