import { InputError } from '../../errors.ts';
import type { Column } from '../column.ts';
import { quote, type OnProgress, type ReadingContext, type Warn } from '../hints.ts';
import { enforceLimit } from '../limits.ts';
import { finishTracks } from '../tracks.ts';
import { parseUnit } from '../units.ts';
import { createPiReader } from './pi.ts';
import type { XmlReader } from './series.ts';
import { walkXml, type Attributes } from './walk.ts';
import { createWaterMlReader } from './waterml.ts';

function chooseReader(root: string, attributes: Attributes, warn: Warn): { format: string; reader: XmlReader } {
  if (root === 'TimeSeries') return { format: 'PI-XML', reader: createPiReader(warn) };
  if (
    /waterml|timeSeriesResponse|Envelope|GetObservationResponse/i.test([root, ...Object.values(attributes)].join(' '))
  ) {
    return { format: 'WaterML', reader: createWaterMlReader(warn) };
  }
  const advice = root === 'Workbook' ? ' Open it in a spreadsheet, and save it as xlsx.' : '';
  throw new InputError(`This XML document (${quote(root)}) is neither PI-XML time series nor WaterML.${advice}`);
}

export function readXml(
  xml: string,
  context: ReadingContext,
  onProgress?: OnProgress,
): { format: string; columns: Column[] } {
  let chosen: ReturnType<typeof chooseReader> | undefined;
  walkXml(
    xml,
    {
      open: (name, attributes) =>
        (chosen ??= chooseReader(name, attributes, context.warn)).reader.open(name, attributes),
      close: (name, text) => chosen?.reader.close(name, text),
    },
    onProgress,
  );
  const found = chosen?.reader.finish() ?? [];
  enforceLimit('series', found.length);
  const columns = found.map(
    ({ name: written, aliases, qualifiers, unit, monthly, endStamped = false, tracks }): Column => {
      const name = written || 'Value';
      if (unit !== '' && !parseUnit(unit))
        context.warn(`The unit ${quote(unit)} is not known, so ${quote(name)} has none (--unit).`);
      return {
        name,
        stem: aliases[0] || name,
        aliases: aliases.filter(Boolean),
        qualifiers,
        unit: parseUnit(unit),
        topic: '',
        sheet: '',
        precision: monthly ? 'month' : 'day',
        endStamped,
        tracks: finishTracks(name, tracks, [], context),
      };
    },
  );
  return { format: chosen?.format ?? 'XML', columns };
}
