/** All that the command palette can find, and how a typed text picks among it. */
import type { SeriesOutline } from '../../core/base/series.ts';
import { foldCase } from '../../core/base/text.ts';
import { ELEMENT_KINDS, ruleReservoirs, type Model, type Path } from '../../core/engine/model.ts';
import type { ScreenId } from '../ui/stores/navigation.ts';

type Place = { readonly screen: ScreenId } | { readonly path: Path } | { readonly series: string };

export interface Finding {
  readonly name: string;
  readonly detail: string;
  readonly place: Place;
}

export function listProjectFindings(model: Model, series: readonly SeriesOutline[]): Finding[] {
  const inList = <Key extends 'elements' | 'rules' | 'zones' | 'objectives' | 'scenarios' | 'periods'>(
    key: Key,
    describe: (thing: Model[Key][number]) => string,
  ): Finding[] =>
    model[key].map((thing, index) => ({ name: thing.name, detail: describe(thing), place: { path: [key, index] } }));
  const outlets = model.elements.flatMap((element, index) =>
    (element.kind === 'reservoir' ? element.outlets : []).map(({ name }, at) => ({
      name,
      detail: `Outlet of ${element.name}`,
      place: { path: ['elements', index, 'outlets', at, 'name'] },
    })),
  );
  return [
    ...inList('elements', ({ kind }) => ELEMENT_KINDS[kind].title),
    ...inList('rules', (rule) => `Rule of ${ruleReservoirs(rule).join(', ')}`),
    ...series.map(({ name }) => ({ name, detail: 'Series', place: { series: name } })),
    ...outlets,
    ...inList('zones', ({ reservoir }) => `Zone of ${reservoir}`),
    ...inList('objectives', () => 'Objective'),
    ...inList('scenarios', () => 'Scenario'),
    ...inList('periods', () => 'Period'),
  ];
}

/** Those that hold every typed word, whatever its case or accents. A match in the name comes before one in the detail. */
export function searchFindings(findings: readonly Finding[], typed: string): Finding[] {
  const wanted = foldCase(typed).trim();
  const words = wanted.split(/\s+/);
  const holdsAll = (text: string): boolean => words.every((word) => text.includes(word));
  const rank = ({ name, detail }: Finding): number =>
    [
      foldCase(name) === wanted,
      foldCase(name).startsWith(wanted),
      holdsAll(foldCase(name)),
      holdsAll(foldCase(`${name} ${detail}`)),
    ].indexOf(true);
  return findings
    .map((finding) => ({ finding, rank: rank(finding) }))
    .filter((each) => each.rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .map(({ finding }) => finding);
}
