import type { Field, GridDescription, Reference } from '../api/description.js';
import type { Row } from '../api/queries.js';

/**
 * The labels that have been seen for each foreign key, by the key's text. They are kept by value and not read from a row's `_labels`,
 * since an edit or a conflict changes a row's key and brings no label with it.
 */
const known = new WeakMap<Reference, Map<string, LabelledKey>>();

/** Several times what a grid keeps of its rows. */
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

/** The name of the row that a key refers to, if a decoded row or a picker has shown it. */
export const labelOf = ({ reference }: Field, value: unknown): string | undefined =>
  (reference ? known.get(reference)?.get(JSON.stringify(value))?.label : undefined);

/** The key of a pasted label, where just one has it. */
export function keyOfLabel({ reference }: Field, label: string): LabelledKey | undefined {
  const found = [...(reference && known.get(reference))?.values() ?? []].filter((each) => each.label === label);
  return found.length === 1 ? found[0] : undefined;
}
