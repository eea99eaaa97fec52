/** The printable report of one flood. */
import { plainColumns } from '../../../base/tables.ts';
import { positionsAt } from '../../../base/time.ts';
import { capitalised } from '../../../base/units.ts';
import { describeRule, ruleDiagram, ruleReservoirs, wordingOf } from '../../../engine/model.ts';
import { withoutFlags } from '../../../exchange/formats.ts';
import {
  familyFigure,
  page,
  renderSection,
  type Content,
  type ReportSection,
  type SectionChart,
} from '../../../exchange/reports.ts';
import type { FloodLine } from './hydrographs.ts';
import { lakePath } from './path.ts';
import type { FloodCase } from './request.ts';
import type { RoutedFlood } from './route.ts';
import { describeLine, floodTables, groupLines } from './tables.ts';

function elementSection(
  { model, series }: FloodCase,
  { result, instants, lines }: Omit<RoutedFlood, 'view'>,
  name: string,
): ReportSection {
  const edges = positionsAt(instants, model.timeZone);
  const ends = edges.subarray(1);
  const middles = ends.map((end, step) => (edges[step] + end) / 2);
  const crest = result.lakes.find(({ reservoir }) => reservoir === name)?.crest;
  const charts = groupLines(lines, name).map(({ title, quantity, lines: same }): SectionChart => {
    const isLake = same[0].label === 'level';
    const drawn = same.map((line) => ({
      name: capitalised(describeLine(line)),
      x: isLake ? ends : middles,
      y: line.values,
    }));
    const marks =
      isLake && crest !== undefined ? [{ name: 'Crest', x: [edges[0], ends[ends.length - 1]], y: [crest, crest] }] : [];
    return { title, quantity, across: 'days', clock: { zone: model.timeZone }, lines: [...drawn, ...marks] };
  });
  const rules = model.rules.filter((rule) => rule.enabled && ruleReservoirs(rule).includes(name));
  const rows = rules.map((rule) => [rule.name, describeRule(rule, wordingOf(model, series))]);
  const tables =
    rows.length > 0 ? [{ name: 'Rules, the highest priority first', columns: plainColumns('', ''), rows }] : [];
  return { title: name, tables, charts };
}

/** Of the rules that have one, with the flood's path across it. */
function ruleDiagrams({ model }: FloodCase, lines: readonly FloodLine[], name: string): Content {
  return model.rules
    .filter((rule) => rule.enabled && ruleReservoirs(rule).includes(name))
    .flatMap((rule) => ruleDiagram(model, rule, lakePath(lines, name, 'The flood')) ?? [])
    .map((family) => familyFigure(family, model));
}

export function floodReport(given: FloodCase, routed: Omit<RoutedFlood, 'view'>, date: string): string {
  const { model, scenario } = given;
  const { result, lines } = routed;
  const notices = result.warnings.map(withoutFlags);
  const whose = scenario === undefined ? 'The project’s own system and rules' : `The scenario “${scenario}”`;
  return page(`${model.name}: ${result.flood}`, `${whose}. Written on ${date}.`, [
    renderSection({ title: 'Results', notices, tables: floodTables(result, model.timeZone) }, model),
    renderSection({ title: 'What was routed', paragraphs: result.notes }, model),
    [...new Set(lines.map(({ element }) => element))].map((name) => [
      renderSection(elementSection(given, routed, name), model),
      ruleDiagrams(given, lines, name),
    ]),
  ]);
}
