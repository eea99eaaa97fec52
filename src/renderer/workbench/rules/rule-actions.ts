import {
  addRule,
  bracket,
  droppingUnusedParameters,
  freeName,
  inMenuOrder,
  keyFrom,
  namesOf,
  operationSubjects,
  RULE_GROUPS,
  RULE_KINDS,
  visitSubjects,
  type Reservoir,
  type Rule,
} from '../../../core/engine/model.ts';
import type { MenuItem } from '../../ui/controls/MenuButton.vue';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';

export function additions(reservoir: Reservoir): MenuItem[] {
  const project = useProject();
  const add = (kind: string, more?: object) => (): void => {
    let index = 0;
    project.edit('Add a rule', (model) => {
      const rule = addRule(model, project.series, kind, reservoir, more);
      index = model.rules.indexOf(rule);
    });
    useNavigation().focus = ['rules', index];
  };
  const kinds = RULE_KINDS.map(({ kind, title, group, help }) => ({ title, group, help, run: add(kind) }));
  const flow = { kind: 'formula', text: `0.5 * MEAN(${bracket(reservoir.name)}.inflow, ${meanWindow()})` };
  const formula = {
    title: 'Formula',
    group: 'Releases',
    help: 'A release in spreadsheet style, over levels, flows, series, dates, lags and moving means.',
    run: add('release', { name: 'Formula', flow }),
  };
  return inMenuOrder([...kinds, formula], RULE_GROUPS).map(({ title, ...item }) => ({ ...item, label: title }));
}

function meanWindow(): string {
  const { step } = useProject().model;
  if (step.unit === 'minute') return '7 days';
  return step.unit === 'month' ? '3 months' : `${step.count * Math.ceil(7 / step.count)} days`;
}

export function moveRule(from: number, to: number): void {
  useProject().edit('Reorder the rules', ({ rules }) => void rules.splice(to, 0, ...rules.splice(from, 1)));
}

export function removeRule(index: number): void {
  useProject().edit('Delete a rule', (model) => droppingUnusedParameters(model, () => model.rules.splice(index, 1)));
}

/** The copy gets tunable numbers of its own, so that changing it leaves the original alone. */
export function duplicateRule(index: number): void {
  useProject().edit('Duplicate a rule', (model) => {
    const copy: Rule = structuredClone(model.rules[index]);
    copy.id = keyFrom(
      copy.kind,
      model.rules.map(({ id }) => id),
    );
    copy.name = freeName(copy.name.slice(0, 110), namesOf(model.rules));
    const copies = new Map<string, string>();
    visitSubjects(
      operationSubjects({ rules: [copy], zones: [], parameters: [] }),
      [...model.parameters],
      (type, name) => {
        const original = type === 'parameter' ? model.parameters.find((each) => each.name === name) : undefined;
        if (original && !copies.has(name)) {
          copies.set(name, freeName(name.slice(0, 110), namesOf(model.parameters), '_'));
          model.parameters.push({ ...original, name: copies.get(name) ?? name });
        }
        return original && copies.get(name);
      },
    );
    model.rules.splice(index + 1, 0, copy);
  });
}
