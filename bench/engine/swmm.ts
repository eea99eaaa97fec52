/** The hourly lakes in EPA SWMM: kinematic wave at one hour, with nothing written but its summary. */
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { GRAVITY } from '../../src/core/base/units.ts';
import { FIRST_YEAR, hydrograph, LAKE, LAKES, ORIFICE, WEIR } from './hourly-lakes.ts';

export const HOW_TO_GET_SWMM =
  'EPA SWMM was not found. Install it with "micromamba create -p DIR -c conda-forge swmm", ' +
  'and put DIR/bin on PATH or set HEADRACE_SWMM to DIR/bin/run-swmm.';

export function findSwmm() {
  const named = process.env.HEADRACE_SWMM;
  return (named ? [named] : ['run-swmm', 'runswmm']).find((program) => !spawnSync(program, ['--version']).error);
}

/** The outlets are ratings of the form C·hⁿ, so that both programs have the same two laws. */
function inputFile(years: number) {
  const orifice = ORIFICE.coefficient * ORIFICE.opening * Math.sqrt(2 * GRAVITY);
  const sections = {
    OPTIONS: [
      'FLOW_UNITS CMS',
      'FLOW_ROUTING KINWAVE',
      `START_DATE 01/01/${FIRST_YEAR}`,
      `END_DATE 01/01/${FIRST_YEAR + years}`,
      'END_TIME 00:00:00',
      'ROUTING_STEP 3600',
      ...['WET_STEP', 'DRY_STEP', 'REPORT_STEP'].map((step) => `${step} 24:00:00`),
    ],
    STORAGE: LAKES.map(
      (name) => `${name} 0 ${LAKE.depth} ${LAKE.startLevel} FUNCTIONAL 0 0 ${1e6 * LAKE.squareKilometres}`,
    ),
    OUTFALLS: LAKES.flatMap((name) => [`${name}Low -10 FREE`, `${name}High -10 FREE`]),
    OUTLETS: LAKES.flatMap((name) => [
      `${name}Orifice ${name} ${name}Low ${ORIFICE.sill} FUNCTIONAL/DEPTH ${orifice} 0.5`,
      `${name}Weir ${name} ${name}High ${WEIR.sill} FUNCTIONAL/DEPTH ${WEIR.flow} 1.5`,
    ]),
    INFLOWS: LAKES.map((name) => `${name} FLOW Into${name}`),
    TIMESERIES: LAKES.flatMap((name, place) =>
      hydrograph(place, years).map(([hour, flow]) => `Into${name} ${hour} ${flow}`),
    ),
  };
  return Object.entries(sections)
    .map(([name, lines]) => `[${name}]\n${lines.join('\n')}\n`)
    .join('\n');
}

/** The seconds of the whole process by the clock, and each lake's highest level to the centimetre. */
export function runSwmm(program: string, years: number, folder: string) {
  const [input, report, output] = ['inp', 'rpt', 'out'].map((ending) => join(folder, `${years} years.${ending}`));
  writeFileSync(input, inputFile(years));
  // Its threads only wait for each other in a model this small, and make it slower.
  const env = { ...process.env, OMP_NUM_THREADS: '1' };
  const began = performance.now();
  spawnSync(program, [input, report, output], { stdio: 'ignore', env });
  const clock = (performance.now() - began) / 1000;
  const text = readFileSync(report, 'utf8');
  const peaks = [...text.matchAll(/^\s*Lake\d+\s+STORAGE\s+\S+\s+(\S+)/gm)].slice(0, LAKES.length);
  if (peaks.length < LAKES.length) throw new Error(`SWMM did not run:\n${text.slice(0, 2000)}`);
  return { clock, peaks: peaks.map(([, level]) => Number(level)) };
}
