<script setup lang="ts">
/** Each control shows what was worked out from the file, until the user says otherwise. */
import { computed } from 'vue';
import { InputError } from '../../../core/base/errors.ts';
import { isTimeZone, parseIsoTime } from '../../../core/base/time.ts';
import { columnLetter, type Hints, type Preview } from '../../../core/exchange/formats.ts';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { useProject } from '../../ui/stores/project.ts';
import MissingCodes from './MissingCodes.vue';

interface Choice {
  readonly hint: keyof Hints;
  readonly label: string;
  readonly found?: string;
  readonly options: readonly (readonly [value: string | number, label: string])[];
}

const ENCODINGS = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  'windows-1250',
  'windows-1251',
  'windows-1252',
  'windows-1253',
  'windows-1254',
  'windows-1255',
  'windows-1256',
  'windows-1257',
  'windows-874',
  'macintosh',
  'koi8-r',
  'shift_jis',
  'gb18030',
  'big5',
  'euc-kr',
];
const props = defineProps<{ hints: Hints; preview?: Preview }>();
const emit = defineEmits<{ hint: [change: Hints] }>();
const project = useProject();
const table = computed(() => props.preview?.tables.at(0));
const asIs = (names: readonly string[]): [string, string][] => names.map((name) => [name, name]);

/** A file that describes its own series has no cells to be told about. */
const hasCells = computed(() => {
  const { tables = [], excerpts = [], catalogue = [], columns = [] } = props.preview ?? {};
  return tables.length + excerpts.length > 0 || catalogue.length + columns.length === 0;
});

const usual = computed((): Choice[] => {
  const { sheetNames = [], separator } = props.preview ?? {};
  const sheet: Choice = { hint: 'sheet', label: 'Sheet', found: 'all', options: asIs(sheetNames) };
  const between: Choice = {
    hint: 'separator',
    label: 'Separator',
    found: separator,
    options: [
      ['comma', 'Comma'],
      ['semicolon', 'Semicolon'],
      ['tab', 'Tab'],
      ['bar', 'Bar'],
      ['space', 'Spaces'],
    ],
  };
  return [
    ...(sheetNames.length > 1 ? [sheet] : []),
    ...(separator ? [between] : []),
    {
      hint: 'dateOrder',
      label: 'Order of dates',
      options: [
        ['dmy', 'Day first'],
        ['mdy', 'Month first'],
        ['ymd', 'Year first'],
      ],
    },
    {
      hint: 'decimal',
      label: 'Decimal mark',
      found: table.value?.decimal,
      options: [
        ['point', 'Point: 1,234.5'],
        ['comma', 'Comma: 1.234,5'],
      ],
    },
  ];
});
const rare = computed((): Choice[] => [
  { hint: 'encoding', label: 'Encoding', found: props.preview?.encoding, options: asIs(ENCODINGS) },
  {
    hint: 'across',
    label: 'The columns are',
    options: [
      ['series', 'Separate series'],
      ['members', 'Ensemble members'],
      ['leads', 'Forecast leads'],
      ['hours', 'Hours of the day'],
      ['days', 'Days of the month'],
    ],
  },
  {
    hint: 'stamps',
    label: 'A date marks',
    options: [
      ['start', 'The start of its step'],
      ['end', 'The end of its step'],
    ],
  },
  {
    hint: 'duplicates',
    label: 'Of a date given twice, keep',
    found: 'ask',
    options: [
      ['first', 'The first value'],
      ['last', 'The last value'],
      ['mean', 'The mean'],
    ],
  },
  {
    hint: 'century',
    label: 'Two-digit years begin in',
    options: [
      [1800, 'The 1800s'],
      [1900, 'The 1900s'],
      [2000, 'The 2000s'],
    ],
  },
  {
    hint: 'yearLabel',
    label: 'A water year is named for',
    options: [
      ['start', 'Its start'],
      ['end', 'Its end'],
    ],
  },
]);

const dating = computed(() =>
  table.value?.columns
    .filter(({ role }) => role === 'date')
    .map(({ index }) => columnLetter(index))
    .join(', '),
);
const typedText = (event: Event): string => (event.target as HTMLInputElement).value.trim();
const typedList = (event: Event): string[] | undefined =>
  typedText(event) === '' ? undefined : typedText(event).split(/\s*[,;]\s*/);

function pick({ hint, options }: Choice, event: Event): void {
  emit('hint', { [hint]: options.find(([value]) => String(value) === (event.target as HTMLSelectElement).value)?.[0] });
}

function setHeaderRow(text: string): void {
  if (!/^\d{0,7}$/.test(text)) throw new InputError('Give the number of the header row, or 0 for none.');
  emit('hint', { headerRow: text === '' ? undefined : Number(text) });
}

const ZONES = Intl.supportedValuesOf('timeZone');
function setTimeZone(text: string): void {
  if (text !== '' && !isTimeZone(text)) throw new InputError('Write a time zone like Europe/Oslo, UTC or +01:00.');
  emit('hint', { timeZone: text || undefined });
}

function setStart(text: string): void {
  if (text !== '' && parseIsoTime(text) === undefined) throw new InputError('Write the start like 2024-10-31 06:00.');
  emit('hint', { startsAt: text || undefined });
}
</script>

<template>
  <PanelCard title="How it is read">
    <component
      :is="index === 0 ? 'div' : 'details'"
      v-for="(group, index) in hasCells ? [usual, rare] : preview?.catalogue.length ? [[]] : [[], rare]"
      :key="index"
    >
      <summary v-if="index > 0">More</summary>
      <div class="stack options">
        <label v-for="choice in group" :key="choice.hint" class="field">
          <span>{{ choice.label }}</span>
          <select :value="hints[choice.hint] ?? ''" @change="pick(choice, $event)">
            <option value="">
              Automatic{{ choice.found && hints[choice.hint] === undefined ? `: ${choice.found}` : '' }}
            </option>
            <option v-for="[value, label] in choice.options" :key="value" :value="value">{{ label }}</option>
          </select>
        </label>
        <template v-if="index === 0">
          <label v-if="hasCells" class="field">
            <span>Header row (0 for none)</span>
            <input
              :value.attr="hints.headerRow"
              :placeholder="`Automatic${table ? `: ${table.headerRows.join(', ') || 'none'}` : ''}`"
              @change="setHeaderRow(typedText($event))"
            />
          </label>
          <label v-if="hasCells" class="field">
            <span>Date columns</span>
            <input
              :value.attr="hints.dateColumns?.join(', ')"
              :placeholder="`Automatic${dating ? `: ${dating}` : ''}`"
              title="A date, a date and a time, or year, month and day: by letter or heading"
              @change="emit('hint', { dateColumns: typedList($event) })"
            />
          </label>
          <label
            v-if="hints.timeZone || preview?.refusal || preview?.columns.some(({ isUnderADay }) => isUnderADay)"
            class="field"
          >
            <span>Time zone of the file</span>
            <input
              list="file-zones"
              :value.attr="hints.timeZone"
              :placeholder="project.model.timeZone ?? 'None'"
              title="For times with no offset: a zone, or a fixed offset such as +01:00"
              @change="setTimeZone(typedText($event))"
            />
            <datalist id="file-zones"><option v-for="zone in ZONES" :key="zone" :value="zone" /></datalist>
          </label>
          <label v-if="hasCells && (hints.startsAt || preview?.columns.length === 0)" class="field">
            <span>If it counts hours, zero is at</span>
            <input :value.attr="hints.startsAt" placeholder="2024-10-31 06:00" @change="setStart(typedText($event))" />
          </label>
          <MissingCodes :model-value="hints.missing" @update:model-value="emit('hint', { missing: $event })" />
        </template>
        <label v-else class="field">
          <span>Also read the columns</span>
          <input
            :value.attr="hints.include?.join(', ')"
            placeholder="By letter or heading"
            @change="emit('hint', { include: typedList($event) })"
          />
        </label>
      </div>
    </component>
  </PanelCard>
</template>

<style scoped>
.options {
  gap: 8px;
}
details .options {
  margin-top: 8px;
}
</style>
