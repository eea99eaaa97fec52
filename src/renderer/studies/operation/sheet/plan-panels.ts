import { positionAt, type TimeZone } from '../../../../core/base/time.ts';
import {
  listAnswers,
  PLAN_NAMES,
  type Answers,
  type PlanAnswer,
  type PlanKind,
  type SheetFan,
} from '../../../../core/studies/operation/index.ts';
import { fanLines, medianLine } from '../../../ui/charts/fan-lines.ts';
import type { TimeLine, TimePanel } from '../../../ui/charts/time-lines.ts';
import { HUES } from '../../../ui/stores/palette.ts';

const PLAN_HUES: Record<PlanKind, number> = { rules: HUES.orange, optimiser: HUES.blue, own: HUES.green };
const HEIGHT = 130;

/** The fans of one plan, the medians of the others, and the levels that some plan may pass. */
export function planPanels(answers: Answers, kind: PlanKind, timeZone: TimeZone): TimePanel[] {
  const plans = listAnswers(answers);
  const shown = plans.find((plan) => plan.kind === kind) ?? plans.at(0);
  if (!shown) return [];
  const edges = shown.answer.edges.map((instant) => positionAt(instant, timeZone));
  const lines = (read: (answer: PlanAnswer) => SheetFan | undefined): TimeLine[] =>
    [shown, ...plans.filter((plan) => plan !== shown)].flatMap((plan) => {
      const [fan, name, hue] = [read(plan.answer), PLAN_NAMES[plan.kind], PLAN_HUES[plan.kind]];
      return fan ? (plan === shown ? fanLines : medianLine)(edges, fan, name, hue) : [];
    });
  const atRisk = new Set(
    plans.flatMap(({ answer }) => answer.thresholds.flatMap(({ name, chance }) => (chance > 0 ? name : []))),
  );
  const panels = shown.answer.dams.flatMap(({ name, marks }, index): TimePanel[] => {
    const thresholds = marks
      .filter((mark) => atRisk.has(mark.name))
      .map(({ name: label, levels }): TimeLine => {
        const values = levels.map((level) => level ?? NaN);
        return { name: label, edges, values, hue: HUES.vermilion, style: 'dotted' };
      });
    const levels = [...lines(({ dams }) => dams[index].level), ...thresholds];
    return [
      { name: `${name} level`, quantity: 'level', height: HEIGHT, lines: levels },
      { name: `${name} outflow`, quantity: 'flow', height: HEIGHT, lines: lines(({ dams }) => dams[index].outflow) },
    ];
  });
  if (!shown.answer.power) return panels;
  return [...panels, { name: 'Power', quantity: 'power', height: HEIGHT, lines: lines(({ power }) => power) }];
}
