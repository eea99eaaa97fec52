/** Which models the physics of format 1 ran differently. A result that it saved for any other model still holds. */
import { findByName } from '../../base/series.ts';
import { DAY_VOLUME, WATER_POWER } from '../../base/units.ts';
import type { Rule } from '../rules/registry.ts';
import type { Plant, Reservoir } from '../schema/elements/index.ts';
import { lakeGeometry, isSteadyGate } from '../schema/geometry.ts';
import type { Model } from './model.ts';

/** The share of the head by which the worst step may have been off. */
const NEGLIGIBLE_HEAD = 1e-3;

const asksForPower = (rule: Rule): boolean =>
  rule.kind.endsWith('power') || (rule.kind === 'radial-basis' && rule.measure === 'power');

/** Infinite where the rule does not state it. */
function mostFlowAsked({ parameters }: Model, rule: Rule): number {
  if (rule.kind === 'radial-basis') return rule.highest;
  if (rule.kind !== 'release') return Infinity;
  if (rule.limit === 'atMost') return 0;
  if (typeof rule.flow === 'number') return rule.flow;
  return (rule.flow.kind === 'parameter' ? findByName(parameters, rule.flow.name)?.max : undefined) ?? Infinity;
}

/** Format 1 found the intake at installed power under a lake drawn down by all that was asked, even if it could not pass. */
function misjudgedIntake(model: Model, plant: Plant, lake: Reservoir, rules: readonly Rule[]): boolean {
  const { topLevel, bedLevel, storageAt, levelAt } = lakeGeometry(lake);
  const [[, tailwater]] = plant.tailwater;
  const efficiency = Math.max(...plant.efficiency.map(([, each]) => each));
  const ratedHead = plant.capacity / (WATER_POWER * plant.fullFlow * efficiency);
  const highestLevel = lake.crestLevel ?? (typeof lake.fullLevel === 'number' ? lake.fullLevel : topLevel);
  if (highestLevel - tailwater <= ratedHead) return false;
  if (plant.outages.length > 0) return true;
  const asked = Math.max(plant.fullFlow, ...rules.map((rule) => mostFlowAsked(model, rule)));
  const unpassed = asked - (plant.fullFlow * ratedHead) / (highestLevel - tailwater);
  const days = model.step.unit === 'day' ? model.step.count : 31;
  const level = Math.max(bedLevel, tailwater + ratedHead);
  const error = levelAt(storageAt(level) + (unpassed * days * DAY_VOLUME) / 2) - level;
  return !(error < NEGLIGIBLE_HEAD * ratedHead);
}

function isPlantCorrected(model: Model, plant: Plant, rules: readonly Rule[]): boolean {
  if (plant.headLoss !== 0) return true;
  const lake = model.elements.find(({ name }) => name === plant.reservoir);
  if (lake?.kind !== 'reservoir') return false;
  if (plant.tailwater.some(([, level]) => level !== plant.tailwater[0][1])) return true;
  if (plant.headAt !== 'mean') return false;
  const own = rules.filter((rule) => !('reservoir' in rule) || rule.reservoir === lake.name);
  return own.some(asksForPower) || misjudgedIntake(model, plant, lake, own);
}

/** It has an outlet or a valve that follows the level, a plant whose head follows the flow, or a worst year's energy. */
export function isCorrectedSinceFormat1(model: Model): boolean {
  const rules = model.rules.filter(({ enabled }) => enabled);
  return (
    model.objectives.some((objective) => objective.kind === 'energy' && objective.year === 'worst') ||
    rules.some(({ kind }) => kind === 'valve') ||
    model.elements.some((element) =>
      element.kind === 'reservoir'
        ? element.outlets.some((outlet) => !isSteadyGate(outlet, element))
        : element.kind === 'plant' && isPlantCorrected(model, element, rules),
    )
  );
}
