import { clamp } from '../../base/arrays.ts';

/** MJ a m² and day at the top of the atmosphere (FAO Irrigation and Drainage Paper 56, equation 21). */
export function solarRadiation(latitude: number, dayOfYear: number): number {
  const [angle, phi] = [(2 * Math.PI * dayOfYear) / 365, (latitude * Math.PI) / 180];
  const declination = 0.409 * Math.sin(angle - 1.39);
  // Beyond the polar circles the sun may not rise, or not set.
  const sunset = Math.acos(clamp(-Math.tan(phi) * Math.tan(declination), -1, 1));
  const height =
    sunset * Math.sin(phi) * Math.sin(declination) + Math.cos(phi) * Math.cos(declination) * Math.sin(sunset);
  return ((24 * 60) / Math.PI) * 0.082 * (1 + 0.033 * Math.cos(angle)) * height;
}

/** MJ to evaporate 1 mm from 1 m². */
const LATENT_HEAT = 2.45;

/** Potential evaporation in mm a day, by Oudin et al. (2005). */
export function oudinEvaporation(radiation: number, temperature: number): number {
  return (radiation / LATENT_HEAT) * Math.max(0, (temperature + 5) / 100);
}
