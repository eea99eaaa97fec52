import { clamp } from '../../base/arrays.ts';

/** CemaNeige (Valéry, Andréassian and Perrin 2014) with one elevation band. */
export interface SnowParameters {
  /** CTG */
  readonly snowInertia: number;
  /** Kf */
  readonly meltRate: number;
  readonly yearlySnowfall: number;
}

export interface SnowState {
  /** mm of water. */
  pack: number;
  packTemperature: number;
}

/** All snow at −1 °C, all rain at 3 °C. */
export function solidShare(temperature: number): number {
  return clamp((3 - temperature) / 4, 0, 1);
}

/** Advances the state by a day, and gives the rain and melt that reach the ground. */
export function meltSnow(
  { snowInertia, meltRate, yearlySnowfall }: SnowParameters,
  state: SnowState,
  precipitation: number,
  temperature: number,
): number {
  const snow = precipitation * solidShare(temperature);
  state.pack += snow;
  state.packTemperature = Math.min(0, snowInertia * state.packTemperature + (1 - snowInertia) * temperature);
  if (state.packTemperature < 0 || temperature <= 0 || state.pack === 0) return precipitation - snow;
  // A thin pack covers only part of the catchment, and so melts more slowly.
  const cover = Math.min(1, state.pack / (0.9 * yearlySnowfall));
  const melt = (0.1 + 0.9 * cover) * Math.min(state.pack, meltRate * temperature);
  state.pack -= melt;
  return precipitation - snow + melt;
}
