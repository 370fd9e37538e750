import type { Field } from '../api/description.js';
import { isDateType } from './dates.js';
import { isNumeric, isStructured } from './text.js';

/** The kind of filter that a table's column needs. A structured field, such as an array or a geometry, has none. */
export type FilterKind = 'text' | 'number' | 'date' | 'boolean' | 'none';

export function filterKindOf(field: Field): FilterKind {
  if (isNumeric(field)) return 'number';
  if (isDateType(field.type)) return 'date';
  if (field.type === 'boolean') return 'boolean';
  const hasText = !field.filterable || field.type === 'time' || field.operators.includes('startsWith');
  return hasText && !isStructured(field) ? 'text' : 'none';
}

export const isFilterable = (field: Field) => field.filterable && filterKindOf(field) !== 'none';

/** Whether a search across columns looks in it. The browser's own looks in text and numbers. */
export const isInGlobalFilter = (field: Field) =>
  (field.type === 'text' ? field.searchable : field.filterable && ['text', 'number'].includes(filterKindOf(field)));
