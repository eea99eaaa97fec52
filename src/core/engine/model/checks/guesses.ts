import { applies } from '../../schema/fields.ts';
import { isGuessed } from '../guesses.ts';
import { describeField } from '../sentences.ts';
import { forEachSlot, listSubjects } from '../subjects.ts';
import type { Checker } from './context.ts';

export function checkGuesses({ model, report, seriesQuantity }: Checker): void {
  for (const subject of listSubjects(model)) {
    forEachSlot(subject, (slot) => {
      const { field, owner, key } = slot;
      if (!applies(field, owner)) return false;
      if (!isGuessed(owner, key, model.parameters)) return true;
      const words =
        field.type === 'table' ? 'This table' : describeField(field, owner, key, { ...model, seriesQuantity });
      report(slot, `${words} is only a guess. Put in your own.`, true);
      return true;
    });
  }
}
