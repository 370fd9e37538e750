import { expect, test, vi } from 'vitest';
import { decodeRows, formatCell, muiDataSource, type Row } from '../src/index.js';
import { connect, field, gridOf, outcome, pass, useFakeTimers } from './fake-server.js';

useFakeTimers();

/** A grid that shows the films 1 in English and 2 in Italian. */
function showFilms() {
  const reference = { grid: 'languages', field: 'id', display: 'name', path: 'language.name', filterable: true, sortable: true };
  const language = field('language_id', 'integer', { reference });
  const description = gridOf(field('id', 'integer'), language);
  const server = connect();
  vi.spyOn(server.grid, 'describe').mockResolvedValue(description);
  const [row = {}] = decodeRows(description, [labelled(1, 1, 'English'), labelled(2, 2, 'Italian')]);
  const source = muiDataSource(server.grid);
  const edit = (key: number) => source.updateRow({ rowId: '1', previousRow: row, updatedRow: { ...row, language_id: key } });
  return { ...server, row, source, edit, shown: (cells: Row) => [formatCell(language, cells.language_id), cells._labels] };
}

const labelled = (id: number, key: number, label: string) => ({ id, language_id: key, _labels: { language_id: label } });

test('an edit to a key whose label is known takes no other request', async () => {
  const { edit, last, requests, shown } = showFilms();
  const saved = edit(2);
  await pass();
  await last('/mui/update').answer({ id: 1, language_id: 2 });
  expect(shown(await saved)).toEqual(['Italian', { language_id: 'Italian' }]);
  expect(requests).toHaveLength(1);
});

test('a pasted key that has not been shown is looked up', async () => {
  const { source, row, last, shown } = showFilms();
  const saved = source.processRowUpdate({ ...row, language_id: 3 }, row);
  await pass();
  await last('PATCH').answer({ id: 1, language_id: 3 });
  expect(last('/query').body).toMatchObject({ filter: { field: 'id', op: 'in', value: [1] }, fields: ['language_id'], labels: true });
  await last('/query').answer({ rows: [labelled(1, 3, 'Welsh')] });
  expect(shown(await saved)).toEqual(['Welsh', { language_id: 'Welsh' }]);
});

test('a stored edit succeeds with its bare key where the look-up fails', async () => {
  const { edit, last, shown } = showFilms();
  const saved = edit(3);
  await pass();
  await last('/mui/update').answer({ id: 1, language_id: 3 });
  await last('/query').answer({ code: 'invalid_request', detail: 'No.' }, 400);
  expect(shown(await saved)).toEqual(['3', { language_id: null }]);
});

test("a conflict shows the label of the other user's key", async () => {
  const { edit, row, last, shown } = showFilms();
  const refused = outcome(edit(2));
  await pass();
  await last('/mui/update').answer({ code: 'conflict', detail: 'Changed.', current: { id: 1, language_id: 4 } }, 409);
  await last('/query').answer({ rows: [labelled(1, 4, 'Breton')] });
  expect(await refused).toMatchObject({ code: 'conflict' });
  expect(shown(row)).toEqual(['Breton', { language_id: 'Breton' }]);
});
