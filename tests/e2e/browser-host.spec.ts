import { chooseHost } from './support/host.ts';
import { expect, test } from './support/test.ts';

test.skip(chooseHost()?.kind !== 'browser', 'Only a browser lacks the path of a dropped file.');

test('a new project from the dialog outlasts a reload, and a dropped project says how to open it', async ({ app }) => {
  const page = await app.open();
  await app.chooseProject(
    () => page.getByRole('button', { name: 'New project' }).click(),
    `${app.folder}/Weir.headrace`,
  );
  await expect(page).toHaveTitle(/^Weir/);
  await page.reload();
  await expect(page).toHaveTitle(/^Weir/);

  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([], 'Other.headrace'));
    return transfer;
  });
  await page.dispatchEvent('main', 'drop', { dataTransfer });
  await expect(page.getByRole('alert')).toContainText('A browser does not say where Other.headrace is');
  await page.keyboard.press('ControlOrMeta+o');
  await expect(page.getByRole('dialog', { name: 'Open a project' })).toContainText('Weir.headrace');
});
