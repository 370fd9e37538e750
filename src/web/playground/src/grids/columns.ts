import type { Field, FieldType, GridDescription } from '@gridapi/client';
import { cellText, shownFields } from '../server/fields';

const widths: Partial<Record<FieldType, number>> = {
  boolean: 90, integer: 110, decimal: 110, float: 110, date: 130, timestamp: 190, timestamptz: 190, uuid: 290, geometry: 170, json: 220,
};

/** What both grids add to the client's column for a field. */
export function columnLook(description: GridDescription, name: string) {
  const field = description.fields.find((candidate) => candidate.name === name || candidate.reference?.path === name) as Field;
  const isName = field.name === description.display || Boolean(field.reference);
  const usual = isName ? 170 : widths[field.type] ?? (field.searchable ? 150 : 110);
  const minWidth = Math.max(usual, Math.min(field.label.length * 7 + 56, 240));
  return { minWidth, flex: minWidth, isBoolean: field.type === 'boolean', text: (value: unknown) => cellText(description, field, value) };
}

/** The description without the fields that make no column. */
export const withColumns = (description: GridDescription): GridDescription => ({ ...description, fields: shownFields(description) });

export const rowHeight = 30;
export const headerHeight = 34;
export const windowSize = 100;
