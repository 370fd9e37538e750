import { expect, type Locator } from '@playwright/test';
import { countOf, served, test } from './harness/playground';

async function fillRule(rule: Locator, field: string, operator: string, value?: string): Promise<void> {
  await rule.getByTestId('fields').selectOption(field);
  await rule.getByTestId('operators').selectOption(operator);
  if (value !== undefined) await rule.getByLabel('Value', { exact: true }).fill(value);
}

test('a nested condition is built, saved and loaded again', async ({ playground, page }) => {
  await playground.open({ panel: 'conditions' });
  const [rules, groups] = [page.getByTestId('rule'), page.getByTestId('rule-group')];
  await playground.button('Condition').click();
  await fillRule(rules.nth(0), 'population', 'gt', '500000');
  await playground.button('Group').click();
  await groups.nth(1).getByTestId('combinators').selectOption('or');
  await fillRule(rules.nth(1), 'feature_code', 'in');
  await rules.nth(1).getByLabel('Kind of value').selectOption('variable');
  await groups.nth(1).getByRole('button', { name: 'Group', exact: true }).click();
  await groups.nth(2).getByLabel('NOT').check();
  await fillRule(rules.nth(2), 'country.continent', 'eq', 'Asia');

  const text = "population > 500000 AND (feature_code IN @SEATS OR NOT country.continent = 'Asia')";
  const count = await countOf('cities', text);
  await expect(page.getByLabel('Text form')).toHaveValue(text);
  await playground.expectCount(count);
  await page.getByLabel('Filter name').fill('Large places');
  await playground.button('Save').click();
  await expect(playground.button('Large places')).toBeVisible();
  const saved = (await served('cities').savedFilters()).find(({ name }) => name === 'Large places');
  expect(await countOf('cities', { saved: saved?.id })).toBe(count);

  await playground.button('Clear all').click();
  await expect(rules).toHaveCount(0);
  await page.reload();
  await playground.expectCount(135_233);
  await playground.button('Large places').click();
  await playground.expectCount(count);
  await expect(groups.nth(2).getByLabel('NOT')).toBeChecked();

  await playground.button('Technical names').click();
  await expect(rules.nth(1).getByTestId('fields').locator(':checked')).toHaveText('feature_code');
  await playground.button('Read-only').click();
  await expect(rules.nth(0).getByLabel('Value', { exact: true })).toBeDisabled();
  await expect(playground.button('Condition')).toHaveCount(0);
});

test('typed conditions become rules, which drag, offer dependent choices and show errors in place', async ({ playground, page }) => {
  await playground.open({ panel: 'conditions' });
  const [rules, text] = [page.getByTestId('rule'), page.getByLabel('Text form')];
  await text.fill('populaton > 5');
  await text.press('Enter');
  await expect(page.getByRole('alert')).toContainText("Did you mean 'population'");
  await text.fill("country = 'AD' AND name = 'Ordino' AND (population > 5 OR population < 2)");
  await text.press('Enter');
  await playground.expectCount(1);

  await rules.nth(1).getByLabel('Value', { exact: true }).click();
  const choices = page.getByRole('listbox').getByRole('option');
  await expect(choices).toHaveCount(await countOf('cities', "country = 'AD'"));
  await choices.filter({ hasText: 'Encamp' }).click();
  await expect(playground.cell(0, 'name')).toHaveText('Encamp');

  await rules.nth(3).getByLabel('Value', { exact: true }).fill('few');
  await expect(rules.nth(3).getByRole('alert')).toContainText("Expected a number, such as 1234.5, but got 'few'");
  await expect(page.getByRole('alert')).toHaveCount(1);
  await rules.nth(3).getByLabel('Value', { exact: true }).fill('3');
  await expect(page.getByRole('alert')).toHaveCount(0);

  await rules.nth(0).getByTestId('drag-handle').dragTo(rules.nth(3), { steps: 4 });
  await expect(text).toHaveValue("name = 'Encamp' AND (population > 5 OR population < 3 OR country = 'AD')");
});
