import { openPrime } from '../harness/prime';
import { test } from '../harness/twins';

test('PrimeReact sorts with nulls last, pages, filters and searches', async ({ page }) => {
  const twins = await openPrime(page, { grid: 'people', fields: ['id', 'name', 'city', 'age'] });
  await twins.expectSame('1 to 10 of 400');
  await twins.both((table) => table.sortBy('Age'));
  await twins.expectSame('| -5');
  await twins.both((table) => table.root.getByLabel('Next Page').click());
  await twins.expectSame('11 to 20 of 400');
  await twins.both((table) => table.filter('City', 'SAO'));
  await twins.expectSame(/São Paulo[^]*1 to 10/);
  await twins.both((table) => table.filter('Age', '30', 'Greater than'));
  await twins.expectSame(/^[^\n]*\| [3-9]\d\n/);
  await twins.both((table) => table.root.getByLabel('Search').fill('5'));
  await twins.expectSame(/^[^\n]*5/);
});

test("PrimeReact's picked day is the user's day", { tag: '@locales' }, async ({ page }) => {
  const twins = await openPrime(page, { grid: 'sales', fields: ['id', 'sold_on', 'sold_at'] });
  await twins.expectSame('of 600');
  await twins.both((table) => table.filter('Sold on', '2023-02-01', 'Date is before'));
  await twins.expectSame('of 30');
  await twins.both((table) => table.filter('Sold at', '2023-01-04'));
  await twins.expectSame('1 to 1 of 1');
});
