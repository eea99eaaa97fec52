import type { RunDetail } from '../../../core/engine/runs.ts';
import type { ScenarioReport } from '../../../core/studies/scenarios/index.ts';

interface Compared {
  readonly name: string;
  /** Its place among all scenarios, so that its colour stays when others are left out. */
  readonly hue: number;
}

export type Reported = Compared & { readonly report: ScenarioReport; readonly isStale: boolean };
export type Detailed = Compared & RunDetail;

/** Under the names that head their columns. */
export function labelledReports(scenarios: readonly Reported[]): ScenarioReport[] {
  return scenarios.map(({ name, isStale, report }) => ({
    ...report,
    scenario: isStale ? `${name} (out of date)` : name,
  }));
}
