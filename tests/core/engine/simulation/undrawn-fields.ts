import { isDeepStrictEqual } from 'node:util';
import type { Model } from '../../../../src/core/engine/model/model.ts';
import { RULE_KINDS } from '../../../../src/core/engine/rules/registry.ts';
import { ELEMENT_KINDS } from '../../../../src/core/engine/schema/elements/index.ts';
import { applies, type Fields } from '../../../../src/core/engine/schema/fields.ts';

/** The fields that none of the owners sets to anything but the preset where it applies, and the choices that none makes. */
function undrawn(fields: Fields, owners: any[], place: string): string[] {
  return Object.entries(fields).flatMap(([key, field]) => {
    const name = `${place}.${key}`;
    const values = owners.flatMap((owner) => (field.type === 'time' || applies(field, owner) ? [owner[key]] : []));
    const preset = field.schema.safeParse(undefined).data;
    if (values.every((value) => value === undefined || isDeepStrictEqual(value, preset))) return name;
    if (field.type === 'list')
      return undrawn(
        field.fields,
        values.flatMap((items) => items ?? []),
        name,
      );
    const options = field.type === 'choice' ? Object.keys(field.options) : [];
    return options.filter((option) => !values.includes(option)).map((option) => `${name} = ${option}`);
  });
}

export function undrawnFields(models: Model[]): string[] {
  const owners = models.flatMap(({ elements, rules }) => [...elements, ...rules]);
  return [...Object.values(ELEMENT_KINDS), ...RULE_KINDS].flatMap(({ kind, fields }) =>
    undrawn(
      fields,
      owners.filter((owner) => owner.kind === kind),
      kind,
    ),
  );
}
