import type { Field } from '../api/description.js';
import { toJson } from '../http/transport.js';

export const isNumeric = ({ type }: Field) => type === 'integer' || type === 'decimal' || type === 'float';

/** Typed text is no value to compare these with, though a range has an operator named `contains` too. */
export const isStructured = ({ type }: Field) => ['range', 'array', 'json', 'geometry', 'binary'].includes(type);

/** The grids' own editors would save these as "[object Object]" or the like. */
export const isEditable = (field: Field) => field.editable === true && (field.type === 'range' || !isStructured(field));

// No separator in four digits, which are often a year.
const numbers = new Intl.NumberFormat(undefined, { maximumSignificantDigits: 17, useGrouping: 'min2' });

/** A cell as plain text in the browser's locale, with every digit. */
export function formatCell(field: Field, value: unknown): string {
  if (value === null || value === undefined) return '';
  const option = field.options.find((choice) => choice.value === value);
  if (option) return option.label;
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return numbers.format(value);
  if (value instanceof Date) return field.type === 'date' ? value.toLocaleDateString() : value.toLocaleString();
  if (field.type === 'array' && Array.isArray(value)) return value.map((element) => formatCell(field, element)).join(', ');
  if (field.type !== 'geometry') return toJson(value);
  const { type, coordinates } = value as { type: string; coordinates: unknown[] };
  return type === 'Point' ? coordinates.join(', ') : type;
}

/** What a number would change stays text, and so does what is no number, for the server to name the fault. */
export function parseNumber(typed: unknown): unknown {
  if (typeof typed !== 'string') return typed ?? null;
  const text = typed.trim();
  if (text === '') return null;
  return /^[+-]?(\d+\.?\d*|\.\d+)$/.test(text) && text.replace(/\D/g, '').length <= 15 ? Number(text) : text;
}
