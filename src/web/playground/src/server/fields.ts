import { formatCell, labelOf, type Field, type FieldType, type GridDescription } from '@gridapi/client';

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

export const cellText = (description: GridDescription, field: Field, value: unknown) =>
  typeof value === 'number' && field.options.length === 0 && isIdentifier(description, field)
    ? labelOf(field, value) ?? String(value)
    : formatCell(field, value);

/** For a list of values, where a blank would look like a fault. */
export const valueLabel = (description: GridDescription, field: Field, value: unknown) =>
  value === null || value === undefined ? '(none)' : cellText(description, field, value) || '(empty)';
