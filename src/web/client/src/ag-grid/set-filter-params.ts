import type { Field } from '../api/description.js';
import { isDateType } from '../cells/dates.js';
import { formatCell, isNumeric } from '../cells/text.js';
import { sourceOf } from './datasources.js';
import { otherValues, type SetFilterApi } from './set-filters.js';

/** The `filterParams` that make a column's set filter fill itself. Other filters ignore them. */
export function setFilterParams(field: Field) {
  return {
    values({ api, success }: { api: SetFilterApi; success: (values: unknown[]) => void }): void {
      const source = sourceOf(api);
      if (source) void source.setFilters.valuesOf(field, api).then(success);
      else success(loadedValues(field, api));
    },
    refreshValuesOnOpen: true,
    ...(field.type !== 'boolean' && {
      // The grid has its own word for a blank.
      valueFormatter: ({ value }: { value: unknown }) => formatCell(field, value) || null,
    }),
    ...(isDateType(field.type) && { treeListPathGetter: (value: unknown) => datePath(value, field) }),
    ...(isNumeric(field) && { comparator: compareNumberKeys }),
  };
}

/** For a grid that holds its rows itself. */
function loadedValues(field: Field, api: SetFilterApi): unknown[] {
  const values: unknown[] = [];
  api.forEachLeafNode(({ data }) => values.push(data?.[field.name] ?? null));
  return values.flat();
}

/** The grid's own path for a date, except that text such as `infinity` is an entry of its own and not a blank. */
function datePath(value: unknown, field: Field): string[] | null {
  if (!(value instanceof Date)) return typeof value === 'string' ? [value] : null;
  const pad = (part: number) => String(part).padStart(2, '0');
  const day = [String(value.getFullYear()), String(value.getMonth() + 1), pad(value.getDate())];
  return field.type === 'date' ? day : [...day, pad(value.getHours()), `:${pad(value.getMinutes())}`, `:${pad(value.getSeconds())}`];
}

function compareNumberKeys(one: unknown, other: unknown): number {
  const rank = (key: unknown) => {
    if (key === null || key === otherValues) return -Infinity;
    return key === 'NaN' ? Infinity : Number(key);
  };
  return Math.sign(rank(one) - rank(other)) || 0;
}
