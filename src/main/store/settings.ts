import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { writeWhole } from './whole-file.ts';

export const windowPlaceSchema = z.object({
  x: z.int(),
  y: z.int(),
  width: z.int(),
  height: z.int(),
  maximized: z.boolean(),
});

const settingsSchema = z.looseObject({
  recent: z.array(z.object({ path: z.string(), opened: z.string() })).catch([]),
  window: windowPlaceSchema.optional().catch(undefined),
  /** The window's own choices, such as its theme. */
  preferences: z.record(z.string(), z.json()).catch({}),
});
export type Settings = z.infer<typeof settingsSchema>;

export function readSettings(home: string): Settings {
  try {
    return settingsSchema.parse(JSON.parse(readFileSync(join(home, 'settings.json'), 'utf8')));
  } catch {
    return settingsSchema.parse({});
  }
}

export function changeSettings(home: string, change: (settings: Settings) => Partial<Settings>): void {
  const before = readSettings(home);
  const text = JSON.stringify({ ...before, ...change(before) }, null, 2);
  try {
    mkdirSync(home, { recursive: true });
    writeWhole(join(home, 'settings.json'), 'replace', (draft) => writeFileSync(draft, text));
  } catch {
    // Settings are conveniences: work goes on in a home folder that is full or read-only.
  }
}
