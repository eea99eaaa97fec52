import { range } from '../../base/arrays.ts';
import { MINUTES_PER_DAY, weekBlocks, WEEKDAYS, type WeeklyHours } from '../../base/time.ts';
import { capitalised } from '../../base/units.ts';
import { markup, type Html } from './html.ts';

const [WIDTH, LEFT, RIGHT, ROW] = [700, 76, 16, 17];
const HEIGHT = ROW * (WEEKDAYS.length + 1);
/** The room that a caption takes for each of its characters. */
const LETTER = 6;

/** A timetable as seven days of 24 hours, shaded where a row holds, with that row's caption where it fits. */
export function weekChart(rows: readonly WeeklyHours[], captions: readonly string[] = []): Html {
  const x = (minute: number): number => LEFT + ((WIDTH - LEFT - RIGHT) * minute) / MINUTES_PER_DAY;
  const hours = range(25).map(
    (hour) =>
      markup`<path d="M${x(60 * hour).toFixed(1)} ${ROW}V${HEIGHT}" stroke="#dde2e8"/>${hour % 3 === 0 && markup`<text x="${x(60 * hour).toFixed(1)}" y="12" text-anchor="middle">${String(hour).padStart(2, '0')}:00</text>`}`,
  );
  const days = weekBlocks(rows).map((blocks, day) => {
    const top = ROW * (day + 1);
    const shaded = blocks.map(({ row, from, to }) => {
      const [width, caption] = [x(to) - x(from), captions.at(row) ?? ''];
      return markup`<rect x="${x(from).toFixed(1)}" y="${top + 1}" width="${width.toFixed(1)}" height="${ROW - 2}" fill="#cfe3f1" stroke="#0072b2"/>${caption.length * LETTER < width && markup`<text x="${(x(from) + width / 2).toFixed(1)}" y="${top + 12}" text-anchor="middle">${caption}</text>`}`;
    });
    return markup`<text x="${LEFT - 6}" y="${top + 12}" text-anchor="end">${capitalised(WEEKDAYS[day])}</text>${shaded}`;
  });
  return markup`<figure><svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="The hours of the week" fill="#4d5a69">${hours}${days}</svg></figure>\n`;
}
