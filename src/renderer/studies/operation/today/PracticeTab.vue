<script setup lang="ts">
import { computed, nextTick, onBeforeUnmount, onMounted, useTemplateRef } from 'vue';
import { formatQuantity, plural } from '../../../../core/base/units.ts';
import { hasEntries, timeWording } from '../../../../core/studies/operation/index.ts';
import JobProgress from '../../../ui/controls/JobProgress.vue';
import { describeExports } from '../../../ui/export/subject.ts';
import StepFooter from './StepFooter.vue';
import DebriefView from './DebriefView.vue';
import ExerciseForm from './ExerciseForm.vue';
import { usePractice } from './practice-store.ts';
import TurnView from './TurnView.vue';

const practice = usePractice();
const [body, ownButton] = [useTemplateRef('body'), useTemplateRef('ownButton')];

const standing = computed(() => {
  if (!practice.turn) return undefined;
  const { ahead, passed, length, time, timeZone, levels, soFar, units } = practice.turn;
  const lakes = levels.map(({ name, level }, index) => {
    const inflow = soFar?.dams[index].inflow.at(-1);
    const arriving = inflow === undefined ? '' : `, last inflow ${formatQuantity(inflow, 'flow', units)}`;
    return `${name} at ${formatQuantity(level, 'level', units)}${arriving}`;
  });
  const step = ahead ? `Step ${passed + 1} of ${length}` : 'The flood is over';
  return { when: `${step}, ${timeWording([time], timeZone)(time)}`, lakes: lakes.join(' · ') };
});

async function releaseOwn(): Promise<void> {
  // A field gives up what was typed in it when it loses the cursor.
  ownButton.value?.focus();
  await nextTick();
  const refused = body.value?.querySelector<HTMLElement>('[aria-invalid="true"]');
  if (refused) refused.focus();
  else if (hasEntries(practice.own)) practice.advance('own');
}

function onKey(event: KeyboardEvent): void {
  if (!practice.session || event.repeat || event.altKey || document.querySelector('dialog:modal')) return;
  const isTyping =
    event.target instanceof Element && event.target.matches('input:not([type="radio"]), select, textarea');
  const letters: Partial<Record<string, () => void>> = { r: () => practice.advance('rules'), b: practice.back };
  const withControl = event.key === 'Enter' ? releaseOwn : undefined;
  const act = event.ctrlKey || event.metaKey ? withControl : isTyping ? undefined : letters[event.key.toLowerCase()];
  if (!act) return;
  event.preventDefault();
  void act();
}

onMounted(() => {
  addEventListener('keydown', onKey);
  practice.isShown = true;
});
onBeforeUnmount(() => {
  removeEventListener('keydown', onKey);
  [practice.isShown, practice.preview] = [false, undefined];
});
describeExports(() => ({ of: { Practice: practice.turn?.title }, facts: { Flood: practice.turn?.notes.join(' ') } }));
</script>

<template>
  <p v-if="!practice.isLoaded" class="muted" role="status">Reading the project…</p>
  <ExerciseForm v-else-if="!practice.session" :last="practice.lastExercise" @start="practice.begin" />
  <template v-else>
    <section class="stack tight" aria-label="Where the practice stands">
      <div class="row">
        <span class="badge">Practice</span>
        <h2 v-if="standing" aria-live="polite">{{ standing.when }}</h2>
        <span class="muted">{{ practice.turn?.title }}</span>
        <button class="push" @click="practice.begin(undefined)">Choose another flood</button>
      </div>
      <p v-if="standing">{{ standing.lakes }}</p>
      <details v-if="practice.turn">
        <summary>How this flood, its start and its forecasts are made</summary>
        <p v-for="note in practice.turn.notes" :key="note" class="help">{{ note }}</p>
      </details>
    </section>
    <div ref="body" class="stack" :aria-busy="practice.isBusy">
      <p v-if="practice.error" class="notice bad" role="alert">The practice cannot go on. {{ practice.error }}</p>
      <p v-else-if="!practice.turn" class="muted" role="status">Setting up the flood…</p>
      <TurnView v-else-if="practice.turn.ahead" :turn="practice.turn" :ahead="practice.turn.ahead" />
      <DebriefView v-else-if="practice.debrief" :debrief="practice.debrief" />
      <template v-else>
        <JobProgress :job="practice.job" label="Finding the best possible" />
        <div v-if="!practice.job.isRunning" class="row">
          <button class="primary" @click="practice.judge()">Compare the three operations</button>
        </div>
      </template>
    </div>
    <StepFooter>
      <button :disabled="practice.session.moves.length === 0" @click="practice.back()">Step back (B)</button>
      <template v-if="practice.turn?.ahead">
        <button @click="practice.advance('rules', true)">Rules to the end</button>
        <span class="push" />
        <label v-if="practice.strides.length > 1" class="inline">
          Go on by
          <select v-model="practice.stride">
            <option v-for="hours in practice.strides" :key="hours" :value="hours">{{ plural(hours, 'hour') }}</option>
          </select>
        </label>
        <button :class="{ primary: !hasEntries(practice.own) }" @click="practice.advance('rules')">
          Follow the rules (R)
        </button>
        <button
          ref="ownButton"
          :class="{ primary: hasEntries(practice.own) }"
          :aria-disabled="!hasEntries(practice.preview ?? practice.own)"
          @click="releaseOwn"
        >
          Release yours (Ctrl+Enter)
        </button>
      </template>
    </StepFooter>
  </template>
</template>
