import type { Client } from '../api/client.js';
import type { Field, GridDescription } from '../api/description.js';
import type { Row } from '../api/queries.js';
import { Picker } from '../labels/picker.js';
import { captionOf, columnIdOf, isPickable } from '../labels/references.js';
import { agGridColumns, type AgGridColumn } from './columns.js';

interface EditorParams {
  value: unknown;
  eventKey: string | null;
  stopEditing(): void;
}

export interface AgGridLabelColumn<Data = Row> extends Omit<AgGridColumn<Data>, 'cellEditor'> {
  cellEditor?: string | (new () => object);
}

const filterOptions = ['contains', 'notContains', 'equals', 'notEqual', 'startsWith', 'endsWith', 'blank', 'notBlank'];

/**
 * Like `agGridColumns`, but a foreign key shows its label, sorts and filters by it, and is edited with a type-ahead picker.
 * The datasource needs `query: { labels: true }`, and the grid `CustomEditorModule`.
 */
export function agGridLabelColumns<Data = Row>(client: Client, description: GridDescription): AgGridLabelColumn<NoInfer<Data>>[] {
  return agGridColumns<Data>(description).map((column) => {
    const field = description.fields.find(({ name }) => name === column.colId);
    if (!field?.reference) return column;
    const colId = columnIdOf(field);
    return {
      ...column,
      colId,
      headerName: captionOf(field),
      cellDataType: false,
      type: undefined,
      ...(colId !== field.name && { sortable: true, filter: 'agTextColumnFilter', filterParams: { filterOptions } }),
      ...(isPickable(field) && { cellEditor: editorOf(client, field), cellEditorParams: undefined, cellEditorSelector: undefined }),
    };
  });
}

function editorOf(client: Client, field: Field): new () => object {
  return class {
    picker!: Picker;
    value: unknown;

    init(params: EditorParams): void {
      const { value, eventKey } = params;
      this.value = value;
      const onPick = (picked: unknown) => {
        this.value = picked;
        params.stopEditing();
      };
      this.picker = new Picker({ client, field, value, typed: eventKey?.length === 1 ? eventKey : '', onPick });
    }

    getGui(): HTMLElement {
      return this.picker.element;
    }

    afterGuiAttached(): void {
      this.picker.open();
    }

    getValue(): unknown {
      return this.value;
    }

    destroy(): void {
      this.picker.destroy();
    }
  };
}
