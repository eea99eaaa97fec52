import { OBJECTIVE_KINDS } from '../../src/core/engine/objectives/registry.ts';
import { RULE_KINDS } from '../../src/core/engine/rules/registry.ts';
import { blemishesOn } from './support/audit.ts';
import { addCard, button, goTo } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('whatever the window offers to add is added, reads well, and is undone', async ({ app }) => {
  const page = await app.open({ example: 'folsom' });
  const undo = button(page, 'Undo');
  async function added(what: string) {
    await expect(undo, what).toBeEnabled();
    expect.soft(await blemishesOn(page, { axe: false }), what).toEqual([]);
    await undo.click();
    await expect(undo).toBeDisabled();
  }
  const buttonsOn = {
    Network: [
      'Add plant',
      'Add inflow',
      'Add junction',
      'Add reach',
      'Add channel',
      'Add diversion',
      'Add pump',
      'Add a period',
      'Add a series',
    ],
    Scenarios: ['Add a scenario', 'Keep the current rules', 'Add a set'],
    Objectives: ['Add a record'],
    Rules: ['Add a zone'],
  };
  for (const [screen, names] of Object.entries(buttonsOn)) {
    await goTo(page, screen);
    for (const name of names) {
      await button(page, name).click();
      await added(name);
    }
  }
  for (const { title } of RULE_KINDS) await addCard(page, 'Add a rule', title).then(() => added(title));
  await goTo(page, 'Objectives');
  for (const { title } of OBJECTIVE_KINDS) await addCard(page, 'Add an objective', title).then(() => added(title));
});
