import type { Page } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { button, goTo, pickSeries } from './support/steps.ts';
import { expect, test } from './support/test.ts';

/** Cells arrive by the clipboard, and a file by being dropped. */
function deliver(page: Page, text: string, fileName?: string) {
  return page.getByRole('heading', { name: 'Data', exact: true }).evaluate(
    (target, [content, name]) => {
      const data = new DataTransfer();
      if (name) data.items.add(new File([content!], name));
      else data.setData('text/plain', content!);
      const common = { bubbles: true, cancelable: true };
      target.dispatchEvent(
        name
          ? new DragEvent('drop', { ...common, dataTransfer: data })
          : new ClipboardEvent('paste', { ...common, clipboardData: data }),
      );
    },
    [text, fileName],
  );
}

test('pasted cells are asked about, stored, filled and exported, and their name stays text', async ({ app }) => {
  const name = '=<img src=x>';
  const page = await app.open({ example: 'nechi' });
  await goTo(page, 'Data');
  await deliver(page, `Fecha\t${name}\n01/02/2020\t1,5\n02/02/2020\t-999\n03/02/2020\t2,5`);
  await expect(button(page, 'Import 0 series')).toBeDisabled();
  await button(page, 'Day first: 2020-02-01').click();
  await page.getByLabel(`Unit of ${name}`).fill('m3/s');
  await page.keyboard.press('Tab');
  await expect(page.getByRole('table', { name: 'Series in the file' })).toContainText('2 m³/s');
  await button(page, 'Import 1 series').click();
  await expect(page.getByRole('table', { name: 'Gaps' })).toContainText('2020-02-02');

  await button(page, 'Fill, extend or splice').click();
  await page.getByLabel('Fill with').selectOption('interpolation');
  await button(page, 'Fill').click();
  await expect(page.getByRole('table', { name: 'Filled values' })).toContainText('Interpolated');

  const exported = async (menu: string, format: string) => {
    await button(page, menu).first().click();
    return readFileSync(await app.savedFile(() => button(page, format).click()));
  };
  expect((await exported('Export series', 'CSV')).toString()).toContain(
    `Date,'${name} [m³/s],'${name}: filled by\r\n2020-02-01,1.5,\r\n2020-02-02,2,Interpolated`,
  );
  expect((await exported('Export table', 'CSV')).toString()).toMatch(
    /^\ufeff?(# .*\r\n)+From,To,Days,How\r\n2020-02-02,2020-02-02,1,Interpolated\r\n$/,
  );
  const svg = (await exported('Export chart', 'SVG drawing')).toString();
  const parsed = await page.evaluate((text) => {
    const { documentElement } = new DOMParser().parseFromString(
      text.replace(/<style[^]*<\/style>| style="[^"]*"/g, ''),
      'image/svg+xml',
    );
    return { text: documentElement.textContent, faults: documentElement.querySelectorAll('parsererror, img').length };
  }, svg);
  expect(parsed).toEqual({ text: expect.stringMatching(/=<img src=x>[^]*Observed/), faults: 0 });
  const png = await exported('Export chart', 'PNG image');
  expect(png.subarray(1, 4).toString()).toBe('PNG');
});

test('a dropped file whose unit does not suit is held back, and cancelling stores nothing', async ({ app }) => {
  const page = await app.open({ example: 'nechi' });
  await goTo(page, 'Data');
  await deliver(page, 'Date,Tenche [MW]\n2020-01-01,5', 'wrong.csv');
  await expect(page.getByRole('alert')).toContainText('does not suit “Tenche”');
  await expect(button(page, 'Import 1 series')).toBeDisabled();
  await button(page, 'Cancel').click();
  await pickSeries(page, 'Tenche');
  await expect(page.getByText('This series is synthetic')).toBeVisible();
});

test('the latest days are merged into a record', async ({ app }) => {
  const page = await app.open({ example: 'nechi' });
  await goTo(page, 'Data');
  for (const [rows, isMerged] of [
    ['2020-01-01,1\n2020-01-02,2', false],
    ['2020-01-02,4\n2020-01-03,7', true],
  ] as const) {
    await deliver(page, `Date,Gauge [m3/s]\n${rows}`, 'gauge.csv');
    if (isMerged) await page.getByRole('checkbox', { name: /^Merge/ }).check();
    await button(page, 'Import 1 series').click();
  }
  await expect(page.getByText('2020-01-01 to 2020-01-03, by day')).toBeVisible();
  await expect(
    page
      .getByRole('table', { name: /^Statistics/ })
      .getByRole('cell')
      .first(),
  ).toHaveText('4');
});
