import { formatCell, type Field, type Row } from '@gridapi/client';

const maxFractionDigits = 20;
// Nearer to zero than this, a number's digits could reach past that limit.
const smallest = 0.001;
// More digits than this are a measurement's, which zeros would only lengthen.
const maxGuessedScale = 4;

const formats = new Map<number, Intl.NumberFormat>();

function formatFor(scale: number): Intl.NumberFormat {
  const digits = { minimumFractionDigits: Math.min(Math.max(scale, 0), maxFractionDigits), maximumFractionDigits: maxFractionDigits };
  const format = formats.get(scale) ?? new Intl.NumberFormat(undefined, { ...digits, useGrouping: true });
  formats.set(scale, format);
  return format;
}

/** A quantity as all of its column is written: with group marks, and padded to the column's scale. It is never rounded. */
export const numberText = (field: Field, value: number) =>
  value !== 0 && Math.abs(value) < smallest ? formatCell(field, value) : formatFor(field.scale ?? 0).format(value);

/** Gives a fraction without a declared scale that of its longest value in these rows, so that the points line up. */
export function withScale(field: Field, rows: Row[]): Field {
  if (field.scale != null || field.reference || (field.type !== 'decimal' && field.type !== 'float')) return field;
  const scale = Math.max(0, ...rows.map((row) => String(row[field.name]).split('.')[1]?.length ?? 0));
  return scale <= maxGuessedScale ? { ...field, scale } : field;
}
