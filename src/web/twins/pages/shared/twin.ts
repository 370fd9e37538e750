import { createClient, decodeRows, type Row } from '@gridapi/client';

export interface TwinSetup {
  /** A grid of `data/grids.json`. Its table has the same name, less a suffix such as `-icu`. */
  grid: string;
  /** The columns to show, in order. The default is all. */
  fields?: string[];
}

/** What a page needs to draw both grids: the test's set-up, the served grid, and all of its table's rows for the client-side twin. */
export async function loadTwin<Setup extends TwinSetup>() {
  const setup = JSON.parse(new URLSearchParams(location.search).get('setup') ?? '{}') as Setup;
  const grid = createClient(document.body.dataset.api).grid(setup.grid);
  const [whole, table] = await Promise.all([grid.describe(), fetch(`/${setup.grid.split('-')[0]}.json`)]);
  const fields = setup.fields?.flatMap((name) => whole.fields.filter((field) => field.name === name)) ?? whole.fields;
  return {
    setup,
    grid,
    description: { ...whole, fields },
    rows: decodeRows(whole, (await table.json()) as Row[]),
    serverBox: document.getElementById('server')!,
    clientBox: document.getElementById('client')!,
  };
}

/** For `onError`: lists the message in the page, where a test finds it by the role `alert`. */
export function showError(error: Error): void {
  const alert = Object.assign(document.createElement('p'), { role: 'alert', className: 'twin-error', textContent: error.message });
  document.body.append(alert);
}

/** The labels from a tree's root down to the row, as the client-side grids take a tree. */
export function pathOf(row: Row, rows: Row[]): string[] {
  const parent = rows.find(({ id }) => id === row.parent_id);
  return [...(parent ? pathOf(parent, rows) : []), String(row.name)];
}

/** Adds a button over the page's corner. Its failure is shown like a grid's. */
export function addButton(label: string, act: () => Promise<unknown>): void {
  const button = Object.assign(document.createElement('button'), { textContent: label, onclick: () => act().catch(showError) });
  button.style.cssText = 'position: fixed; left: 0; bottom: 0';
  document.body.append(button);
}
