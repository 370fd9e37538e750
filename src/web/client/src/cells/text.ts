import type { Field } from '../api/description.js';
import { toJson } from '../http/transport.js';
import { keyOfLabel, labelOf } from '../labels/known-labels.js';
import { formatDate, parseLocalDate } from './date-text.js';
import { isDateType } from './dates.js';
import { formatNumber, parseLocalNumber } from './numbers.js';

export const isNumeric = ({ type }: Field) => type === 'integer' || type === 'decimal' || type === 'float';

/** Whether typed text cannot be compared with the field's values. That includes a range, though it has an operator named `contains`. */
export const isStructured = ({ type }: Field) => ['range', 'array', 'json', 'geometry', 'binary'].includes(type);

/** Whether a grid may edit the field. The grids' own editors would save a structured value as "[object Object]" or the like. */
export const isEditable = (field: Field) => field.editable === true && (field.type === 'range' || !isStructured(field));

/** A cell as plain text in the browser's locale, with every digit. */
export function formatCell(field: Field, value: unknown): string {
  if (value === null || value === undefined) return '';
  const option = field.options.find((choice) => choice.value === value);
  const label = option?.label ?? labelOf(field, value);
  if (label !== undefined) return label;
  if (typeof value === 'string') return isNumeric(field) ? formatNumber(value) : value;
  if (typeof value === 'number') return formatNumber(value);
  if (value instanceof Date) return formatDate(value, field.type);
  if (field.type === 'array' && Array.isArray(value)) return value.map((element) => formatCell(field, element)).join(', ');
  if (field.type !== 'geometry') return toJson(value);
  const { type, coordinates } = value as { type: string; coordinates: unknown[] };
  return type === 'Point' ? coordinates.join(', ') : type;
}

/**
 * The reverse of `formatCell`, for typed and pasted text. What it cannot read stays text, for the server to read or reject.
 * Text that shows the `current` value gives that value, so a timestamp keeps the fraction of a second that is not shown.
 */
export function parseCell(field: Field, text: unknown, current?: unknown): unknown {
  if (typeof text !== 'string') return text ?? null;
  if (current !== undefined && text === formatCell(field, current)) return current;
  if (text === '') return clearedValue(field);
  const option = field.options.find(({ label }) => label === text) ?? field.options.find(({ value }) => toText(value) === text);
  const choice = option ?? keyOfLabel(field, text);
  if (choice) return choice.value;
  if (isNumeric(field)) return parseLocalNumber(text);
  if (isDateType(field.type)) return parseLocalDate(text, field.type);
  return field.type === 'boolean' ? (booleans.get(text.trim().toLowerCase()) ?? text) : text;
}

/** What clearing a cell stores. */
export const clearedValue = (field: Field) => (field.type === 'text' && !field.nullable ? '' : null);

export const toText = (value: unknown) => (typeof value === 'string' ? value : toJson(value));

const booleans = new Map([['true', true], ['yes', true], ['false', false], ['no', false]]);
