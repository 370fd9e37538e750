import type { Field, FieldType, GridDescription } from '@gridapi/client';
import { cellText } from '../server/fields';

const widths: Partial<Record<FieldType, number>> = {
  boolean: 90, integer: 110, decimal: 110, float: 110, date: 130, timestamp: 180, timestamptz: 180, uuid: 290, geometry: 170, json: 220,
};

/** What both grids add to the client's column for a field. */
export function columnLook(description: GridDescription, name: string) {
  const field = description.fields.find((candidate) => candidate.name === name) as Field;
  const minWidth = Math.max(widths[field.type] ?? (field.searchable ? 150 : 110), Math.min(field.label.length * 7 + 56, 240));
  return { minWidth, flex: minWidth, isBoolean: field.type === 'boolean', text: (value: unknown) => cellText(description, field, value) };
}

export const rowHeight = 30;
export const headerHeight = 34;
export const windowSize = 100;
