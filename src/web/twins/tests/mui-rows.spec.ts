import { openMui } from '../harness/mui';
import { test } from '../harness/twins';

test('MUI sorts and pages flat rows', { tag: '@locales' }, async ({ page }) => {
  const twins = await openMui(page, { grid: 'people-icu' });
  await twins.expectSame('Soren Rusk');

  await twins.both((grid) => grid.sortBy('name'));
  await twins.expectSame('1–100 of 400');

  await twins.both((grid) => grid.root.getByLabel('Go to next page').click());
  await twins.expectSame('101–200 of 400');
});
