import { expect } from '@playwright/test';
import { test } from './harness/playground';

test('Swagger UI runs an example', async ({ playground, page }) => {
  await playground.open();
  await page.getByRole('link', { name: 'Swagger UI' }).click();
  const operation = page.locator('#operations-Rows-queryRows');
  await operation.getByText('Read a window of rows').click();
  await operation.locator('.opblock-section-request-body .examples-select select').selectOption('filterAndSort');
  await expect(operation.locator('textarea')).toHaveValue(/"FR"/);
  await operation.getByRole('button', { name: 'Execute' }).click();
  const reply = operation.locator('.live-responses-table .response');
  await expect(reply.locator('.response-col_status')).toHaveText('200');
  await expect(reply).toContainText(/"Madrid".*"Paris"/s);
});
