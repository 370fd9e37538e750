import type { Client } from '../api/client.js';
import type { Field, GridDescription } from '../api/description.js';
import type { CallOptions, Filter } from '../api/queries.js';
import { toText } from '../cells/text.js';
import { rememberLabel, type LabelledKey } from './known-labels.js';

const listLength = 20;

/** The id of a field's label column: the label's path if the server can sort and filter by it, and else the field's name. */
export const columnIdOf = ({ name, reference }: Field) => (reference?.filterable && reference.sortable ? reference.path : name);

/** The field that a column shows, be it a label column or not. */
export const fieldOfColumn = ({ fields }: GridDescription, id: unknown) =>
  fields.find((field) => field.name === id) ?? fields.find((field) => field.reference?.path === id);

/** The heading of a label column: "Language" for "Language ID", since the column shows no ID. */
export const captionOf = ({ label, reference }: Field) => (reference ? label.replace(/(?<=.) ID$/, '') : label);

/** Whether `searchLabels` can find the values of a field. */
export const isPickable = ({ reference }: Field) => reference?.filterable === true && reference.field !== null;

/** The first rows of a foreign key's grid whose label has the text. Those that start with it come first. */
export async function searchLabels(client: Client, field: Field, text: string, options?: CallOptions): Promise<LabelledKey[]> {
  const { reference } = field;
  if (!reference?.field) throw new RangeError(`'${field.name}' refers to no grid whose rows can be listed. Check isPickable first.`);
  const { field: key, display } = reference;
  const grid = client.grid(reference.grid);
  const limit = Math.min(listLength, (await grid.describe()).limits.windowRows ?? listLength);
  const sort = reference.sortable ? [{ field: display, nulls: 'last' as const }] : [];
  const list = async (filter: Filter | null) =>
    (await grid.query({ filter, sort, fields: [key, display], limit, count: 'none' }, options)).rows;

  const value = text.trim();
  const starts: Filter = { field: display, op: 'startsWith', value };
  const rows = await list(value ? starts : null);
  if (value && rows.length < limit) rows.push(...await list({ and: [{ field: display, op: 'contains', value }, { not: starts }] }));
  const found = rows.slice(0, limit).map((row) => ({ value: row[key], label: toText(row[display] ?? row[key]) }));
  found.forEach((each) => rememberLabel(field, each.value, each.label));
  return found;
}
