import { listGuesses } from '../guesses.ts';
import { describeField } from '../sentences.ts';
import type { Checker } from './context.ts';

export function checkGuesses({ model, report, seriesQuantity }: Checker): void {
  for (const slot of listGuesses(model)) {
    const { field, owner, key } = slot;
    const words =
      field.type === 'table' ? 'This table' : describeField(field, owner, key, { ...model, seriesQuantity });
    report(slot, `${words} is only a guess. Put in your own.`, true);
  }
}
