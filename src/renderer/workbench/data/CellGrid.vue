<script setup lang="ts">
/** The cells of a file as they are written, tinted by what each was taken for. */
import { computed } from 'vue';
import { range } from '../../../core/base/arrays.ts';
import { columnLetter, type ColumnRole, type Excerpt, type TableLayout } from '../../../core/exchange/formats.ts';

const props = defineProps<{ excerpt: Excerpt; tables: readonly TableLayout[] }>();
const ROLE_NAMES: Record<ColumnRole, string> = { date: 'date', value: 'values', key: 'key', ignored: 'not read' };
const columns = computed(() => range(props.excerpt.width));

function columnRole(column: number, tables = props.tables): ColumnRole {
  return tables.flatMap((table) => table.columns).find(({ index }) => index === column)?.role ?? 'ignored';
}

function cellClass(row: number, column: number): string {
  if (props.tables.length === 0) return '';
  const role = columnRole(
    column,
    props.tables.filter(
      ({ headerRows, firstRow, lastRow }) => headerRows.includes(row) || (row >= firstRow && row <= lastRow),
    ),
  );
  return role !== 'ignored' && props.tables.some(({ headerRows }) => headerRows.includes(row)) ? 'heading' : role;
}
</script>

<template>
  <p v-for="(table, index) in tables.slice(0, 3)" :key="index" class="help">
    Rows {{ table.firstRow }} to {{ table.lastRow }} hold data. Dates: {{ table.dateFormat }}.
  </p>
  <div class="scroll" tabindex="0" role="group" :aria-label="`Cells of ${excerpt.sheet || 'the file'}`">
    <table>
      <thead>
        <tr>
          <th scope="col">Row</th>
          <th v-for="column in columns" :key="column" scope="col">
            {{ columnLetter(column) }}{{ tables.length > 0 ? `: ${ROLE_NAMES[columnRole(column)]}` : '' }}
          </th>
        </tr>
      </thead>
      <tbody>
        <tr
          v-for="({ number, cells }, index) in excerpt.rows"
          :key="number"
          :class="{ jump: index > 0 && number > excerpt.rows[index - 1].number + 1 }"
        >
          <th scope="row">{{ number }}</th>
          <td v-for="column in columns" :key="column" :class="cellClass(number, column)" :title="cells[column]">
            {{ cells[column] }}
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.scroll {
  max-height: 420px;
  overflow: auto;
}
table {
  width: auto;
  font-size: 12px;
}
th,
td {
  max-width: 240px;
  padding-block: 1px;
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
}
.jump > * {
  border-top: 3px double var(--edge);
}
.heading {
  background: var(--sunken);
  font-weight: 600;
}
.date {
  background: var(--accent-wash);
}
.value {
  background: var(--good-wash);
}
.key {
  background: var(--warning-wash);
}
.ignored {
  color: var(--muted);
}
</style>
