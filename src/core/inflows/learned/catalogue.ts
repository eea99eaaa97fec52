import { InputError } from '../../base/errors.ts';
import { listInWords } from '../../base/units.ts';

/** The ids that were asked for, in the catalogue's order. All of them if none was. */
export function chooseModels<Id extends string>(all: readonly Id[], asked: readonly string[] | undefined): Id[] {
  if (!asked) return [...all];
  const wanted = asked.map((id) => id.toLowerCase());
  const unknown = wanted.find((id) => !all.some((known) => known === id));
  const choices = `The models are ${listInWords(all)}.`;
  if (unknown !== undefined) throw new InputError(`There is no model “${unknown}”. ${choices}`);
  if (wanted.length === 0) throw new InputError(`Choose at least one model. ${choices}`);
  return all.filter((id) => wanted.includes(id));
}
