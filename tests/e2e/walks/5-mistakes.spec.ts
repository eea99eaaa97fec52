import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectTidy } from '../support/audit.ts';
import { expectNoProblems, textOf } from '../support/reading.ts';
import { button, enter, goTo, score, startSearch } from '../support/steps.ts';
import { expect, test } from '../support/test.ts';

test('mistakes cost nothing, and the project opens in another folder', async ({ app }) => {
  let page = await app.open({ example: 'nechi' });
  const power = await textOf(score(page, 'Mean power'));
  const importFile = (path: string) => app.pickFile(() => button(page, 'Import a file…').click(), path);

  await test.step('a wrong file', async () => {
    await goTo(page, 'Data');
    await importFile('resources/icon.png');
    await expect(page.getByRole('alert')).toContainText('This is not a text file');
    await expectTidy(page);
    await button(page, 'Cancel').click();
  });

  await test.step('a wrong unit, in a file and in a field', async () => {
    const path = join(app.folder, 'gauge.csv');
    for (const [heading, reason] of [
      ['Tenche [MW]', 'does not suit “Tenche”'],
      ['Tenche', 'has no unit'],
    ]) {
      writeFileSync(path, `Date,${heading}\n2020-01-01,4400\n2020-01-02,4500`);
      await importFile(path);
      await expect(page.getByRole('alert')).toContainText(reason);
      await expect(button(page, 'Import 1 series')).toBeDisabled();
      await button(page, 'Cancel').click();
    }
    await expect(button(page, '8 synthetic series')).toBeVisible();

    await goTo(page, 'Network');
    await button(page, 'Porce III').click();
    await enter(page, 'Dead level', '2055 cfs');
    await expect(page.getByRole('alert')).toContainText('cfs does not suit this field');
    await button(page, 'Porce II').click();
    await expect(page.getByRole('alert')).toContainText('“Dead level” was not changed');
    await button(page, 'Dismiss').click();
    await button(page, 'Porce III').click();
    await enter(page, 'Dead level', '2055');
    await button(page, '1 problem').click();
    await expect(page.getByRole('list', { name: 'Problems' })).toContainText(
      '676.84 m is below the dead level, 2055 m',
    );
    await expectTidy(page);
    await page.keyboard.press('Escape');
  });

  await test.step('a deleted reservoir', async () => {
    await button(page, 'Delete').click();
    await goTo(page, 'Rules');
    await page.getByRole('button', { name: /^Objective “Flood hazard”/ }).click();
    await expect(page.getByRole('article', { name: 'Flood hazard' })).toContainText('There is no element “Porce III”');
    await button(page, 'Undo').click();
    await expect(button(page, 'Undo')).toHaveAttribute('title', 'Change “Dead level”');
    await button(page, 'Undo').click();
    await expectNoProblems(page);
  });

  await test.step('a quit in mid-search', async () => {
    await startSearch(page, 10_000_000);
    await expect(page.getByText(/^\d+ of \d+ policies$/)).toBeVisible();
    await app.quit();
  });

  await test.step('a colleague opens the one file, and resumes the search', async () => {
    const copy = join(app.folder, 'colleague', 'sent.headrace');
    mkdirSync(join(app.folder, 'colleague'));
    copyFileSync(join(app.folder, 'nechi.headrace'), copy);
    page = await app.open({ project: copy });
    await expect(score(page, 'Mean power')).toHaveText(power);
    await goTo(page, 'Trade-offs');
    const done = async (line: RegExp) =>
      Number(line.exec((await textOf(page.getByRole('main'))).replace(/\u202f/g, ''))?.[1]);
    await expect(button(page, 'Resume')).toBeVisible();
    const stoppedAt = await done(/Stopped after (\d+) of/);
    await button(page, 'Resume').click();
    await expect.poll(() => done(/(\d+) of 10000000 evaluations/)).toBeGreaterThan(stoppedAt);
    await button(page, 'Cancel').click();
    await expect.poll(() => done(/Stopped after (\d+) of/)).toBeGreaterThan(stoppedAt);
  });
});
