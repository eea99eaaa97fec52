import { unlessRefused } from '../../base/errors.ts';
import { findByName } from '../../base/series.ts';
import { quotedNames } from '../../base/units.ts';
import type { Model, Scenario } from '../model/model.ts';
import { resolveScenario } from '../model/scenario.ts';

/** Equal for equal systems, however they are described. Undefined for a scenario that is broken. */
function systemFingerprint(model: Model, { changes, without }: Partial<Scenario> = {}): string | undefined {
  return unlessRefused(() => JSON.stringify(resolveScenario(model, [], { changes, without }).model.elements));
}

/** Whether a scenario runs on other works or other inflows than the project's, which the record is of. */
export function differsFromRecord(model: Model, scenario: string | undefined): boolean {
  const found = scenario === undefined ? undefined : findByName(model.scenarios, scenario);
  return (
    found !== undefined && (found.inflows !== undefined || systemFingerprint(model, found) !== systemFingerprint(model))
  );
}

/** A policy holds rules and no dam. One that scenarios use only with another system is easily taken for that system. */
export function warnOfOtherSystems(model: Model, policies: readonly string[], scenario?: string): string[] {
  const { scenarios } = model;
  const here = systemFingerprint(model, scenario === undefined ? undefined : findByName(scenarios, scenario));
  const strangers = policies.filter((name) => {
    const users = scenarios.filter(({ policy }) => policy === name);
    return users.length > 0 && users.every((user) => systemFingerprint(model, user) !== here);
  });
  if (strangers.length === 0) return [];
  const names = quotedNames(strangers);
  return [`The scenarios use ${names} with another system. Here only the rules are taken, so the scores differ.`];
}
