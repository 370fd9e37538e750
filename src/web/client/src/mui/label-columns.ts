import type { Client } from '../api/client.js';
import type { Field, GridDescription } from '../api/description.js';
import type { Row } from '../api/queries.js';
import { Picker } from '../labels/picker.js';
import { captionOf, columnIdOf, isPickable } from '../labels/references.js';
import { muiColumns, type MuiColumn } from './columns.js';

type RowId = string | number;

interface EditCell {
  id: RowId;
  field: string;
  value?: unknown;
  row: object;
  api: {
    setEditCellValue(cell: { id: RowId; field: string; value: unknown }): unknown;
    getRowMode(id: RowId): string;
    stopCellEditMode(cell: { id: RowId; field: string }): void;
  };
}

type MountRef = (host: HTMLElement | null) => void;

/** React's `createElement`, which this package cannot import. */
export type CreateElement<Element> = (tag: 'div', props: { ref: MountRef; style: Record<string, string> }) => Element;

export interface MuiLabelColumn<Element, FilterOperator = never> extends MuiColumn<FilterOperator> {
  valueGetter?: (value: never, row: object) => unknown;
  valueSetter?: <Data extends object>(value: unknown, row: Data) => Data;
  renderEditCell?: (cell: EditCell) => Element;
}

/**
 * Like `muiColumns`, but a foreign key shows its label, sorts and filters by it, and is edited with a type-ahead picker.
 * The data source needs `query: { labels: true }`.
 */
export function muiLabelColumns<Element, FilterOperator extends { value: string } = never>(
  client: Client,
  description: GridDescription,
  createElement: CreateElement<Element>,
  stringOperators: readonly FilterOperator[] = [],
): MuiLabelColumn<Element, FilterOperator>[] {
  return muiColumns(description, stringOperators).map((column) => {
    const field = description.fields.find(({ name }) => name === column.field);
    if (!field?.reference) return column;
    const { name } = field;
    const labelled: MuiLabelColumn<Element, FilterOperator> = { ...column, field: columnIdOf(field), headerName: captionOf(field) };
    if (isPickable(field)) labelled.renderEditCell = editorOf(client, field, createElement);
    if (labelled.field === name) return labelled;

    // These belong to the key's type, and the filter is on the label.
    delete labelled.valueParser;
    delete labelled.filterOperators;
    return {
      ...labelled,
      type: 'string',
      sortable: true,
      filterable: true,
      // A group's row has its key under the column's own name.
      valueGetter: (own: unknown, row) => own ?? (row as Row)[name],
      valueSetter: (value, row) => ({ ...row, [name]: value }),
    };
  });
}

function editorOf<Element>(client: Client, field: Field, createElement: CreateElement<Element>) {
  // React mounts the picker again whenever its ref is another function, so an open editor keeps one.
  const mounts = new Map<RowId, MountRef>();

  function mountFor({ id, field: column, row, api }: EditCell): MountRef {
    let picker: Picker | undefined;
    async function pick(value: unknown): Promise<void> {
      await api.setEditCellValue({ id, field: column, value });
      if (api.getRowMode(id) !== 'edit') api.stopCellEditMode({ id, field: column });
    }

    return (host) => {
      picker?.destroy();
      if (!host) return void mounts.delete(id);
      const value = (row as Row)[field.name];
      // The grid empties a cell whose edit starts with a key, and Tab would then save that.
      void api.setEditCellValue({ id, field: column, value });
      picker = new Picker({ client, field, value, onPick: (picked) => void pick(picked) });
      host.append(picker.element);
      picker.open();
    };
  }

  return (cell: EditCell): Element => {
    const ref = mounts.get(cell.id) ?? mountFor(cell);
    mounts.set(cell.id, ref);
    return createElement('div', { ref, style: { width: '100%', height: '100%' } });
  };
}
