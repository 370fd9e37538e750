import { formatCell, labelOf, type Field, type FieldType, type GridDescription } from '@gridapi/client';
import { numberText } from './number-text';

const among = (...types: FieldType[]) => (field: Field) => types.includes(field.type);

export const isNumeric = among('integer', 'decimal', 'float');
export const isDated = among('date', 'timestamp', 'timestamptz');
export const isGeometry = among('geometry');

/** A `tsvector`, which is searched and never read. */
export const isSearchVector = (field: Field) => field.type === 'other' && Boolean(field.textSearchConfig);

export const shownFields = ({ fields }: GridDescription) => fields.filter((field) => !isSearchVector(field));

/** Whether the server can list the field's distinct values. */
export const hasFacet = (field: Field) => field.filterable && !among('geometry', 'json', 'binary')(field) && !isSearchVector(field);

export const isKey = ({ key }: GridDescription, field: Field) => key.length === 1 && key[0] === field.name;

/** A key or a reference to one: a number that names something, and so is neither summed nor written with separators. */
export const isIdentifier = (description: GridDescription, field: Field) =>
  isKey(description, field) || description.tree?.parent === field.name
  || description.relations.some(({ on, many }) => !many && on !== null && Object.hasOwn(on, field.name));

/** A whole number that is no quantity, to judge by its field's name: `release_year`, `zipCode`. */
const isCode = ({ type, name }: Field) =>
  type === 'integer' && /(^|_)(id|year|code|zip|number|no|port)$/i.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, '_'));

export function cellText(description: GridDescription, field: Field, value: unknown): string {
  if (typeof value !== 'number' || !isNumeric(field) || field.options.length > 0) return formatCell(field, value);
  return labelOf(field, value) ?? (isIdentifier(description, field) || isCode(field) ? String(value) : numberText(field, value));
}

/** The class of a plain table's cell. */
export const alignmentOf = (field: Field) => (isNumeric(field) && !field.reference ? 'number' : undefined);

/** For a list of values, where a blank would look like a fault. */
export const valueLabel = (description: GridDescription, field: Field, value: unknown) =>
  value === null || value === undefined ? '(none)' : cellText(description, field, value) || '(empty)';
