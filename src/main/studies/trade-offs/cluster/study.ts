/** A study is a folder that every node can see: a copy of the project, the settings, and a result for each seed. */
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../../core/base/errors.ts';
import { decode, encode, parseOrRefuse } from '../../../../core/base/protocol.ts';
import { settingsSchema } from '../../../../core/engine/search.ts';
import { parseJson } from '../../../../core/exchange/project.ts';
import { readChosenFile, writeChosenFile } from '../../../api/files.ts';

const studySchema = z.object({
  format: z.literal(1),
  /** Names its jobs in the queue, and marks its results. */
  id: z.string().regex(/^[\w-]+$/),
  basis: z.string(),
  settings: settingsSchema,
  cpus: z.int().min(1),
  sbatch: z.array(z.string()),
});
export type Study = z.infer<typeof studySchema>;

export const snapshotPath = (folder: string): string => join(folder, 'project.headrace');
const studyPath = (folder: string): string => join(folder, 'study.json');
const resultPath = (folder: string, seed: number): string => join(folder, `seed-${seed}.result`);

export function writeStudy(folder: string, study: Study): void {
  writeChosenFile(studyPath(folder), `${JSON.stringify(study, null, 2)}\n`);
}

export function readStudy(folder: string): Study {
  const path = studyPath(folder);
  if (!existsSync(path)) throw new InputError(`${folder} is not a folder that "headrace cluster submit" made.`);
  return parseOrRefuse(studySchema, parseJson(readChosenFile(path).bytes, path), path);
}

const SEAL_BYTES = 32;

/** Ties a result to its study and seed, and shows any damage on the way. */
function seal({ id }: Study, seed: number, bytes: Uint8Array): Buffer {
  return createHash('sha256').update(`${id} ${seed} `).update(bytes).digest();
}

export function writeResult(folder: string, study: Study, seed: number, outcome: unknown): void {
  const bytes = encode(outcome);
  writeChosenFile(resultPath(folder, seed), Buffer.concat([seal(study, seed, bytes), bytes]));
}

/** A result that is damaged, or another study's, counts as missing. */
export function readResult(folder: string, study: Study, seed: number): unknown {
  if (!existsSync(resultPath(folder, seed))) return undefined;
  const { bytes } = readChosenFile(resultPath(folder, seed));
  const body = bytes.subarray(SEAL_BYTES);
  return seal(study, seed, body).equals(bytes.subarray(0, SEAL_BYTES)) ? decode(body) : undefined;
}
