<script setup lang="ts">
import { DISPATCH_FIELD_GROUPS } from '../../../core/engine/model.ts';
import PanelCard from '../../ui/controls/PanelCard.vue';
import FieldForm from '../../ui/fields/FieldForm.vue';
import { useProject } from '../../ui/stores/project.ts';
import StartSettings from './StartSettings.vue';

const KNOWN_AHEAD_FIELDS = { knownAhead: DISPATCH_FIELD_GROUPS.forecasts.knownAhead };

const project = useProject();
</script>

<template>
  <div v-if="project.model.dispatch" class="columns">
    <PanelCard title="Market" help="The project’s own price and its currency are on the Network screen.">
      <FieldForm :fields="DISPATCH_FIELD_GROUPS.market" :owner="project.model.dispatch" :path="['dispatch']" />
    </PanelCard>
    <PanelCard
      title="Limits"
      help="The optimiser breaks a limit only where keeping it would cost more than its penalty, and then says so."
    >
      <FieldForm :fields="DISPATCH_FIELD_GROUPS.limits" :owner="project.model.dispatch" :path="['dispatch']" />
    </PanelCard>
    <PanelCard title="Known ahead" help="Today and the test bed read nothing that was measured from the morning on.">
      <FieldForm :fields="KNOWN_AHEAD_FIELDS" :owner="project.model.dispatch" :path="['dispatch']" />
    </PanelCard>
  </div>
  <StartSettings
    v-else
    title="No load, prices or limits yet"
    text="Until there are, all power is sold at one price, and the limits are those of the rules."
    action="Set the market and limits"
  />
</template>
