import { captionOf, columnIdOf, type Field, type FieldType, type GridDescription, type Row } from '@gridapi/client';
import { useCallback, useMemo, useState } from 'react';
import { cellText, isDated, isNumeric, shownFields } from '../server/fields';
import { withScale } from '../server/number-text';
import { useGrid } from '../server/served-grid';
import { useView } from '../state/view';

export const rowHeight = 30;
export const headerHeight = 34;
export const windowSize = 100;

/** Room for a column's filter input, and for values that the first rows do not have. */
const minWidths: Partial<Record<FieldType, number>> = { boolean: 90, date: 165, timestamp: 190, timestamptz: 190, uuid: 290 };
const minWidth = 110;
const minNameWidth = 170;
const maxWidth = 360;
const cellPadding = 28;
// A header also holds its sort and menu icons.
const headerPadding = 56;

const ruler = document.createElement('canvas').getContext('2d')!;

function widthOf(description: GridDescription, field: Field, sample: Row[]): number {
  ruler.font = `13px ${getComputedStyle(document.body).fontFamily}`;
  // No character is narrower than a pixel, so the rest of a long text changes nothing.
  const measure = (text: string) => Math.ceil(ruler.measureText(text.slice(0, maxWidth)).width);
  const cells = sample.map((row) => measure(cellText(description, field, row[field.name])) + cellPadding).sort((one, other) => one - other);
  // A few long texts are cut rather than widen their column. A number or a date that is cut would read as another.
  const content = cells[Math.ceil(cells.length * (isNumeric(field) || isDated(field) ? 1 : 0.95)) - 1] ?? 0;
  const isName = field.name === description.display || Boolean(field.reference);
  const least = isName ? minNameWidth : (minWidths[field.type] ?? minWidth);
  return Math.min(Math.max(least, measure(captionOf(field)) + headerPadding, content), maxWidth);
}

/** The description without the fields that make no column. */
export const withColumns = (description: GridDescription): GridDescription => ({ ...description, fields: shownFields(description) });

/** What both grids add to the client's columns. The widths fit the first rows that `measure` gets, and then stay. */
export function useColumnLooks() {
  const { description } = useGrid();
  const [sample, setSample] = useState<Row[]>();
  const measure = useCallback((rows: Row[]) => setSample((first) => first ?? (rows.length > 0 ? rows : undefined)), []);

  const lookOf = useCallback((columnId: string) => {
    const field = description.fields.find((candidate) => columnIdOf(candidate) === columnId || candidate.name === columnId) as Field;
    const shown = withScale(field, sample ?? []);
    const width = widthOf(description, shown, sample ?? []);
    // Both grids draw a boolean as an icon.
    const text = field.type === 'boolean' ? undefined : (value: unknown) => cellText(description, shown, value);
    return { field, minWidth: width, flex: width, text };
  }, [description, sample]);

  return { lookOf, measure, hasRows: sample !== undefined };
}

/** The fields whose columns the user has not hidden. */
export function useVisibleFields(): Field[] {
  const { description } = useGrid();
  const hidden = useView((view) => view.hidden);
  return useMemo(() => {
    const all = shownFields(description);
    const visible = all.filter(({ name }) => !hidden.includes(name));
    // A link may hide them all.
    return visible.length > 0 ? visible : all;
  }, [description, hidden]);
}
