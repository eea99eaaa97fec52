<script setup lang="ts">
import { computed, ref, useTemplateRef } from 'vue';
import { mean } from '../../../core/base/arrays.ts';
import {
  defaultRole,
  ROLES,
  roundShown,
  ruleDefinition,
  ruleReservoirs,
  ruleRole,
  ruleSentence,
  unspokenFields,
  USUAL_MARGINS,
  variableOf,
  type Role,
  type Rule,
  type When,
} from '../../../core/engine/model.ts';
import type { RunView } from '../../../core/engine/runs.ts';
import MenuButton, { type MenuItem } from '../../ui/controls/MenuButton.vue';
import TextInput from '../../ui/controls/TextInput.vue';
import CardProblems from '../../ui/fields/CardProblems.vue';
import { useFocusAt, write } from '../../ui/fields/editing.ts';
import FieldForm from '../../ui/fields/FieldForm.vue';
import FieldSentence from '../../ui/fields/FieldSentence.vue';
import { PRESETS } from '../../ui/fields/timetable.ts';
import { useProject } from '../../ui/stores/project.ts';
import CardCurves from './CardCurves.vue';
import CardDiagram from './CardDiagram.vue';
import { duplicateRule, moveRule, removeRule } from './rule-actions.ts';
import RuleCondition from './RuleCondition.vue';

const props = defineProps<{
  rule: Rule;
  /** Its place among all the model's rules, and those of its neighbours in this stack. */
  index: number;
  above?: number;
  below?: number;
  view?: RunView;
}>();
const project = useProject();
const path = computed(() => ['rules', props.index]);
useFocusAt(() => path.value, useTemplateRef<HTMLElement>('root'));
const definition = computed(() => ruleDefinition(props.rule));
const sentence = computed(() => ruleSentence(props.rule));
const settings = computed(() => unspokenFields(sentence.value, definition.value.fields));
const showsSettings = ref(false);

/** The default is not written, so that it goes on following the rule's settings. */
const role = computed({
  get: () => ruleRole(props.rule),
  set: (chosen: Role) =>
    write([...path.value, 'role'], 'Role', chosen === defaultRole(props.rule) ? undefined : chosen),
});

const governs = computed(() => {
  const shares = (props.view?.summary ?? []).filter(({ ruleId }) => ruleId === props.rule.id).map(({ share }) => share);
  if (!props.rule.enabled) return { text: 'Off', tone: '' };
  if (shares.length === 0) return undefined;
  return mean(shares) === 0
    ? { text: 'Never governs', tone: 'warning' }
    : { text: `Governs ${project.format(mean(shares), 'fraction', 2)}`, tone: '' };
});

const menu = computed((): MenuItem[] => {
  const { when } = props.rule;
  const [reservoir] = ruleReservoirs(props.rule);
  const zone = project.model.zones.find((each) => each.reservoir === reservoir)?.name;
  const add = (part: Partial<When>) => (): void => write([...path.value, 'when'], 'Condition', { ...when, ...part });
  const comparison = { signal: variableOf(reservoir, 'filling'), is: 'above' as const, than: 0.5 };
  const lakeMargin = roundShown(project.model, USUAL_MARGINS.lake, 'level', 1);
  return [
    {
      label: 'Only between dates',
      disabled: (when.from ?? when.to) !== undefined,
      run: add({ from: '04-01', to: '09-30' }),
    },
    { label: 'Only at certain hours', disabled: when.hours !== undefined, run: add({ hours: [PRESETS[0].hours] }) },
    {
      label: 'Only in a zone',
      help: zone === undefined ? 'Add zones first.' : undefined,
      disabled: zone === undefined || when.zone !== undefined,
      run: add({ zone }),
    },
    {
      label: 'Only while the lake rises or falls',
      disabled: when.lake !== undefined,
      run: add({ lake: 'rising', lakeMargin }),
    },
    {
      label: 'Only while the inflow rises or falls',
      disabled: when.inflow !== undefined,
      run: add({ inflow: 'rising' }),
    },
    { label: 'Only while a comparison holds', run: add({ comparisons: [...when.comparisons, comparison] }) },
    { label: 'Duplicate', run: () => duplicateRule(props.index) },
    { label: 'Delete', run: () => removeRule(props.index) },
  ];
});
</script>

<template>
  <article ref="root" class="stack tight boxed card" :class="{ off: !rule.enabled }" :aria-label="rule.name">
    <header>
      <slot name="handle" />
      <input
        type="checkbox"
        :checked="rule.enabled"
        aria-label="In use"
        title="In use"
        @change="write([...path, 'enabled'], 'In use', !rule.enabled)"
      />
      <TextInput
        class="title"
        :value="rule.name"
        label="Name of the rule"
        :commit="(name) => write([...path, 'name'], 'Name', name)"
      />
      <span class="inline tools">
        <select
          v-model="role"
          class="role"
          aria-label="Role"
          title="An optimiser keeps an obligation, and takes the place of a strategy."
        >
          <option v-for="(words, id) in ROLES" :key="id" :value="id">{{ words }}</option>
        </select>
        <span
          v-if="governs"
          class="badge"
          :class="governs.tone"
          title="The share of the time in which it sets the release"
          >{{ governs.text }}</span
        >
        <button
          class="quiet"
          aria-label="Raise its priority"
          :disabled="above === undefined"
          @click="moveRule(index, above ?? index)"
        >
          ↑
        </button>
        <button
          class="quiet"
          aria-label="Lower its priority"
          :disabled="below === undefined"
          @click="moveRule(index, below ?? index)"
        >
          ↓
        </button>
        <button
          class="quiet"
          aria-label="Help and settings"
          :aria-expanded="showsSettings"
          @click="showsSettings = !showsSettings"
        >
          ?
        </button>
        <MenuButton class="quiet" label="More" aria-label="Conditions and more" :items="menu">⋯</MenuButton>
      </span>
    </header>
    <RuleCondition :when="rule.when" :path="[...path, 'when']" />
    <div><FieldSentence :sentence="sentence" :fields="definition.fields" :owner="rule" :path="path" /></div>
    <p v-if="showsSettings" class="help">{{ definition.title }}. {{ definition.help }} {{ definition.method }}</p>
    <details
      v-if="Object.keys(settings).length > 0"
      :open="showsSettings"
      @toggle="showsSettings = ($event.target as HTMLDetailsElement).open"
    >
      <summary>More settings</summary>
      <FieldForm v-if="showsSettings" :fields="settings" :owner="rule" :path="path" />
    </details>
    <CardCurves :rule="rule" :path="path" />
    <CardDiagram v-if="definition.diagram" :rule="rule" :path="path" :view="view" />
    <CardProblems :path="path" />
  </article>
</template>

<style scoped>
.card {
  padding: 5px 10px 9px;
}
.off {
  border-style: dashed;
  background: none;
  color: var(--muted);
}
header {
  --control-height: 24px;
  display: flex;
  flex-wrap: wrap;
  gap: 2px;
  align-items: center;
}
header > .title {
  flex: auto;
  max-width: calc(100% - 36px);
}
header > .title :deep(input) {
  field-sizing: content;
}
.tools {
  gap: 2px;
  margin-left: auto;
}
.tools > :deep(button) {
  min-width: 24px;
  padding: 0;
}
.role {
  width: auto;
  border-color: transparent;
  background-color: transparent;
  color: var(--muted);
  font-size: 12px;
}
summary {
  font-size: 12px;
}
details[open] > summary {
  margin-bottom: 8px;
}
</style>
