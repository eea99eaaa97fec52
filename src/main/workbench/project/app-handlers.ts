import { z } from 'zod';
import { changeSettings, readSettings, windowPlaceSchema } from '../../store/settings.ts';
import { handler, noInput } from '../../api/handler.ts';

export const appHandlers = {
  'jobs.list': handler(noInput, (_, { calls }) => calls.jobs()),
  'jobs.cancel': handler(z.object({ id: z.int() }), ({ id }, { calls }) => calls.cancel(id)),

  'preferences.get': handler(noInput, (_, { workspace }): Record<string, unknown> => {
    return readSettings(workspace.home).preferences;
  }),
  'preferences.set': handler(z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])), (changed, context) =>
    changeSettings(context.workspace.home, ({ preferences }) => ({ preferences: { ...preferences, ...changed } })),
  ),

  'window.place': handler(noInput, (_, { workspace }) => readSettings(workspace.home).window),
  'window.remember': handler(windowPlaceSchema, (window, { workspace }) =>
    changeSettings(workspace.home, () => ({ window })),
  ),
};
