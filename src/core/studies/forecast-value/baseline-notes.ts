import { describeProblem } from '../../base/errors.ts';
import { noticesProbe, prepare, runProbe } from '../../engine/runs.ts';
import { baselineModel, type Design } from './policies.ts';
import type { Site } from './site.ts';

/** What a run of the baseline warns of at the reservoir and its plants. The rest of the site's system has no rules. */
export function notesOnBaseline(site: Site, design: Omit<Design, 'information'>, genes: readonly number[]): string[] {
  const { model, series } = baselineModel(site, design, genes);
  const prepared = prepare(model, series, { noise: false });
  const isStudied = model.elements.map(
    (element) => (element.kind === 'plant' ? element.reservoir : element.name) === site.reservoir,
  );
  return runProbe(prepared, noticesProbe(prepared))[0]
    .filter(({ path = [] }) => path[0] === 'elements' && isStudied[Number(path[1])])
    .map((notice) => `Under the baseline: ${describeProblem(notice)}`);
}
