import type { GridClient } from '../api/grid-client.js';
import type { Row } from '../api/queries.js';
import { isSameValue } from '../cells/rows.js';
import { batched, currentOf, saveRows, type RowEdit } from '../editing/save-rows.js';
import { toError } from '../http/error.js';
import type { AgGridSourceOptions, CellEdit } from './datasources.js';

interface RowNode {
  data?: object;
  footer?: boolean;
  setData(row: object): void;
}

interface EditApi {
  getGridOption(name: 'undoRedoCellEditing' | 'undoRedoCellEditingLimit'): unknown;
  getRowNode(id: string): RowNode | undefined;
  addEventListener(event: 'undoStarted' | 'redoStarted', listener: () => void): void;
}

export interface EditRequest {
  api?: EditApi;
  /** Absent in a row that is still loading. */
  data?: object;
  newValue: unknown;
  colDef: { field?: string };
  node: RowNode;
}

interface NodeEdit extends CellEdit {
  node: RowNode;
}

// The date editor holds whole seconds.
const isUntouched = (old: unknown, edited: unknown) =>
  isSameValue(old, edited) || (old instanceof Date && isSameValue(new Date(old.getTime() - old.getMilliseconds()), edited));

/**
 * Saves what a grid with `readOnlyEdit` asks for. The cells of one action, such as a paste, are stored all or none. Actions are saved
 * one at a time, so that a second edit of a row carries the version that the first one made.
 *
 * The grid keeps no history of such edits, so this does: undoing an action saves its old values as a new one.
 */
export class AgGridEditor {
  readonly #undoable: NodeEdit[][] = [];
  readonly #redoable: NodeEdit[][] = [];
  #saving = Promise.resolve();
  #historyApi?: EditApi;

  constructor(private readonly grid: GridClient, private readonly options: AgGridSourceOptions, private readonly onSaved?: () => void) {}

  readonly request = batched((requests: EditRequest[]) => {
    this.#listenForUndo(requests[0]?.api);
    const edits = requests.flatMap(({ data = {}, colDef: { field }, newValue, node }) =>
      (field === undefined || node.footer ? [] : [{ row: data as Row, field, value: newValue ?? null, node }]));
    return this.#inTurn(async () => {
      const undoing = await this.#save(edits);
      if (undoing.length === 0 || !this.#historyApi) return;
      this.#redoable.length = 0;
      this.#undoable.push(undoing);
      if (this.#undoable.length > Number(this.#historyApi.getGridOption('undoRedoCellEditingLimit') ?? 10)) this.#undoable.shift();
    });
  });

  #inTurn(step: () => Promise<void>): Promise<void> {
    return (this.#saving = this.#saving.then(step));
  }

  #listenForUndo(api?: EditApi): void {
    if (api === this.#historyApi || !api?.getGridOption('undoRedoCellEditing')) return;
    this.#historyApi = api;
    const replay = (from: NodeEdit[][], to: NodeEdit[][]) => void this.#inTurn(async () => {
      // After a sort or a filter the row is in another node, so it is looked up again.
      const edits = from.pop()?.map((edit) => ({ ...edit, node: api.getRowNode(edit.row._id as string) ?? edit.node }));
      const reverse = await this.#save(edits ?? []);
      if (reverse.length > 0) to.push(reverse);
    });
    api.addEventListener('undoStarted', () => replay(this.#undoable, this.#redoable));
    api.addEventListener('redoStarted', () => replay(this.#redoable, this.#undoable));
  }

  /** Saves the edits and calls the listeners. Returns the edits that would reverse what was stored. */
  async #save(edits: NodeEdit[]): Promise<NodeEdit[]> {
    const { onEdit, onEditError, onError } = this.options;
    // Each runs in a microtask of its own, so that an exception in a listener cannot stop later saves.
    const report = (listener: (edit: CellEdit) => void) =>
      edits.forEach(({ row, field, value }) => queueMicrotask(() => listener({ row, field, value })));
    try {
      const reverse = await this.#store(edits.filter(({ row, field, value }) => !isUntouched(row[field], value)));
      if (onEdit) report(onEdit);
      return reverse;
    } catch (thrown) {
      const error = toError(thrown);
      if (onEditError) report((edit) => onEditError(error, edit));
      else queueMicrotask(() => onError?.(error));
      return [];
    }
  }

  async #store(edits: NodeEdit[]): Promise<NodeEdit[]> {
    if (edits.length === 0) return [];
    if (edits.some(({ row }) => row._id === undefined)) {
      throw new Error('Some of these rows are still loading, so nothing was saved. Scroll through them, and try again.');
    }

    const description = await this.grid.describe();
    const rows = groupByRow(edits);
    const stored = await saveRows(this.grid, rows.map(toRowEdit)).catch(async (error: unknown) => {
      for (const [edit] of rows) show(edit, await currentOf(error, edit.row, this.grid, description));
      throw error;
    });
    rows.forEach(([edit], index) => show(edit, stored[index]));
    this.onSaved?.();
    return rows.flatMap((cells, index) => cells.map((edit) => (
      { ...edit, row: { ...edit.row, ...stored[index] }, value: edit.row[edit.field] ?? null }
    )));
  }
}

type EditsOfRow = [NodeEdit, ...NodeEdit[]];

function groupByRow(edits: NodeEdit[]): EditsOfRow[] {
  const rows = new Map<unknown, EditsOfRow>();
  for (const edit of edits) {
    const others = rows.get(edit.row._id);
    if (others) others.push(edit);
    else rows.set(edit.row._id, [edit]);
  }

  return [...rows.values()];
}

/** The row as the grid shows it now. A node shows another row after a sort or a refresh. */
function shownRow({ node, row }: NodeEdit): Row | undefined {
  const shown = node.data as Row | undefined;
  return shown?._id === row._id ? shown : undefined;
}

function show(edit: NodeEdit, stored?: Row): void {
  const shown = shownRow(edit);
  if (shown && stored) edit.node.setData({ ...shown, ...stored });
}

/** A newer version of the row is used, as long as the edited cells are still as the user saw them. */
function toRowEdit(edits: EditsOfRow): RowEdit {
  const [{ row }] = edits;
  const shown = shownRow(edits[0]);
  const isAsSeen = shown !== undefined && edits.every(({ field }) => isSameValue(shown[field], row[field]));
  return { row: isAsSeen ? shown : row, values: Object.fromEntries(edits.map(({ field, value }) => [field, value])) };
}
