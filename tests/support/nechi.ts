import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readDataFile, seriesOfReading } from '../../src/core/exchange/formats/read.ts';
import { loadExample } from '../../src/main/store/examples.ts';
import { referenceFile } from './reference-data.ts';

export function readReferenceSeries(...path: string[]) {
  return seriesOfReading(readDataFile(readFileSync(referenceFile(...path)), path.at(-1)!)).series;
}

/** The Nechí example on the real record. */
export function realNechi() {
  return { model: loadExample('nechi').model, series: readReferenceSeries('nechi', 'record.csv') };
}

/** The numbers of a CSV whose first column is a name. */
export function numbersIn(text: string) {
  const lines = text.trim().split(/\r?\n/).slice(1);
  return lines.map((line) => line.split(',').slice(1).map(Number));
}

export const publishedPolicies = () => numbersIn(readFileSync(referenceFile('nechi', 'policies.csv'), 'utf8'));

const source = referenceFile('..', 'baseline', 'nechi.cpp');
export const canBuildBaseline = () => existsSync(source) && spawnSync('g++', ['--version']).status === 0;
let program: string | undefined;

/** The model written out by hand in C++: its scores of the published policies, and its microseconds for each. */
export function runBaseline(period: string) {
  if (!program) {
    program = join(mkdtempSync(join(tmpdir(), 'headrace-baseline-')), 'nechi');
    execFileSync('g++', ['-O3', '-march=native', '-o', program, source]);
  }
  const files = ['record.csv', 'policies.csv'].map((name) => referenceFile('nechi', name));
  const { stdout, stderr } = spawnSync(program, [...files, period], { encoding: 'utf8' });
  return { scores: numbersIn(stdout), microseconds: Number.parseFloat(stderr) };
}
