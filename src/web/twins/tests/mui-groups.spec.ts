import { expect } from '@playwright/test';
import { openMui } from '../harness/mui';
import { test } from '../harness/twins';

const groupedBy = (...model: string[]) => ({
  rowGrouping: { model },
  columns: { columnVisibilityModel: Object.fromEntries(model.map((field) => [field, false])) },
});

test('MUI groups show the same labels, counts and aggregates', { tag: '@locales' }, async ({ page }) => {
  const twins = await openMui(page, {
    grid: 'edits',
    fields: ['team', 'qty', 'born', 'ratio', 'seen', 'name'],
    props: {
      initialState: { ...groupedBy('team', 'qty', 'born'), aggregation: { model: { ratio: 'avg', seen: 'max', name: 'size' } } },
    },
  });
  await twins.expectSame('red (4)');
  await twins.both(async (grid) => {
    for (const row of [0, 1, 2]) await grid.expand(row);
  });
  await twins.expectSame(/12.000 \(1\).*\n.*1987 \(1\).*\n.*name 1/);
});

test('MUI shows boolean groups, long averages and counts of booleans', async ({ page }) => {
  const aggregation = { model: { qty: 'avg', paid: 'sizeTrue' } };
  const twins = await openMui(page, {
    grid: 'sales', fields: ['region', 'qty', 'paid'], props: { initialState: { ...groupedBy('region'), aggregation } },
  });
  await twins.expectSame(/east \(150\).* 60\n[^]*\d\.\d{10,13} \| 240/);
  await twins.both((grid) => grid.expand(0));
  await twins.expectSame('[true]');

  // Client-side, a row with a null key is in no group. The server makes one with no label.
  const { server } = await openMui(page, { grid: 'sales', fields: ['paid', 'qty'], props: { initialState: groupedBy('paid') } });
  await expect.poll(async () => (await server.read()).slice(1, 4).map((line) => line.replace(/\s|\|/g, '')))
    .toEqual(['(120)', '[false](240)', '[true](240)']);
});

test('MUI pivots have row labels and formatted headers', async ({ page }) => {
  const pivot = (rows: string[], column: string, value = { field: 'unit_price', aggFunc: 'sum' }) => openMui(page, {
    grid: 'sales',
    props: {
      initialState: {
        pivoting: {
          enabled: true,
          model: {
            rows: rows.map((field) => ({ field })),
            columns: [{ field: column, sort: 'asc' }],
            values: [value],
          },
        },
      },
    },
  });
  await (await pivot(['region'], 'channel')).expectSame(/\(No value\)[^]*east \(150\)/);

  // Client-side, null has the header "no" as well.
  const { server } = await pivot(['status'], 'paid');
  await expect.poll(async () => (await server.read()).join('\n')).toMatch(/\(No value\) \| no \| yes[^]*Delivered \(200\)/);

  const twins = await pivot(['sold_on-year', 'sold_on-quarter'], 'status', { field: 'paid', aggFunc: 'sizeTrue' });
  await twins.both((grid) => grid.expand(0));
  await twins.expectSame(/New \| Paid \| Delivered[^]*2023 \(364\)[^]*Q4/);
});

test('a MUI tree shows labels, counts and the aggregates of subtrees', async ({ page }) => {
  const twins = await openMui(page, {
    grid: 'nodes',
    fields: ['name', 'size'],
    source: { treeData: true, query: { countDescendants: true } },
    props: { initialState: { aggregation: { model: { size: 'sum' } } } },
  });
  await twins.both(async (grid) => {
    await grid.expand(0);
    await grid.expand(1);
  });
  await twins.expectSame(/alpha \(5\)[^]*deep two/);
});

test('a MUI tree has labels with lazy loading too', async ({ page }) => {
  const twins = await openMui(page, { grid: 'nodes', fields: ['size'], source: { treeData: true, lazyLoading: true } });
  await twins.both((grid) => grid.expand(1));
  await expect(twins.server.cell(2, '__tree_data_group__')).toHaveText('beta one');
  // A lazy grid takes the count for the number of children, where the browser counts all rows below.
  await expect(twins.server.cell(0, '__tree_data_group__')).toHaveText('alpha (2)');
});
