<script setup lang="ts">
import { describeTime } from '../../../core/base/time.ts';
import { formatNumber } from '../../../core/base/units.ts';
import { api } from '../../ui/api/client.ts';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { ask, openBackup } from '../../ui/dialogs/projects.ts';
import { useLive } from '../../ui/stores/calls.ts';
import { useProject } from '../../ui/stores/project.ts';

const project = useProject();
const { result: backups, error } = useLive(
  () => project.summary?.path,
  (path) => api.call('backups.list', { path }),
);

async function open({ id, saved }: { id: string; saved: string }): Promise<void> {
  const text = `The backup of ${describeTime(saved)} becomes a new project in the same folder. This project stays as it is.`;
  const path = project.summary?.path;
  if (path && (await ask({ title: 'Open a backup', text, confirm: 'Open as a new project' })))
    await openBackup(path, id);
}
</script>

<template>
  <PanelCard title="Backups" help="Kept on this computer: on opening, on closing, and every ten minutes of work.">
    <p v-if="error" class="notice bad">{{ error }}</p>
    <p v-else-if="backups?.length === 0" class="muted">None on this computer.</p>
    <table v-else-if="backups">
      <tbody>
        <tr v-for="backup in backups" :key="backup.id">
          <th scope="row">
            {{ describeTime(backup.saved) }} <span v-if="backup.beforeUpgrade" class="badge">before an upgrade</span>
          </th>
          <td class="number muted">{{ formatNumber(backup.bytes / 1e6, 2) }} MB</td>
          <td class="number"><button class="link" @click="open(backup)">Open</button></td>
        </tr>
      </tbody>
    </table>
  </PanelCard>
</template>
