import type { Field, GridDescription, Reference } from '../api/description.js';
import type { Row } from '../api/queries.js';

/**
 * A cache of the labels that replies have carried for each foreign key, by the key's JSON. Cells look their label up here and not in
 * their row's `_labels`, since an edit or a conflict changes the key and brings no label with it.
 */
const known = new WeakMap<Reference, Map<string, LabelledKey>>();

/** The most labels that are cached for one foreign key: several times the rows that a grid holds. */
const capacity = 20_000;

export interface LabelledKey {
  value: unknown;
  label: string;
}

export function rememberLabel({ reference }: Field, value: unknown, label: string | null): void {
  if (!reference) return;
  const labels = known.get(reference) ?? new Map<string, LabelledKey>();
  known.set(reference, labels);
  labels.delete(JSON.stringify(value));
  if (label !== null) labels.set(JSON.stringify(value), { value, label });
  if (labels.size > capacity) labels.delete(labels.keys().next().value as string);
}

export function rememberLabels(description: GridDescription, rows: Row[]): void {
  for (const field of description.fields.filter(({ reference }) => reference)) {
    for (const row of rows) {
      const label = (row._labels as Record<string, string | null> | null | undefined)?.[field.name];
      if (label === null || typeof label === 'string') rememberLabel(field, row[field.name], label);
    }
  }
}

/** The label of the row that a foreign key's value refers to, if `decodeRows` or a picker has seen it. */
export const labelOf = ({ reference }: Field, value: unknown): string | undefined =>
  (reference ? known.get(reference)?.get(JSON.stringify(value))?.label : undefined);

/** The foreign key's value for a pasted label, if exactly one cached value has that label. */
export function keyOfLabel({ reference }: Field, label: string): LabelledKey | undefined {
  const found = [...(reference && known.get(reference))?.values() ?? []].filter((each) => each.label === label);
  return found.length === 1 ? found[0] : undefined;
}
