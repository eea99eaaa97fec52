<script setup lang="ts" generic="Choice">
/** One or more of some choices, kept in their order. */
const props = defineProps<{ label: string; choices: readonly Choice[]; describe: (choice: Choice) => string }>();
const chosen = defineModel<Choice[]>({ required: true });
const isChosen = (choice: Choice): boolean => chosen.value.includes(choice);

function toggle(choice: Choice): void {
  chosen.value = props.choices.filter((each) => isChosen(each) !== (each === choice));
}
</script>

<template>
  <div class="field" role="group" :aria-label="label">
    <span>{{ label }}</span>
    <div class="row">
      <label v-for="(choice, index) in choices" :key="index" class="inline">
        <input
          type="checkbox"
          :checked="isChosen(choice)"
          :disabled="isChosen(choice) && chosen.length === 1"
          @change="toggle(choice)"
        />
        {{ describe(choice) }}
      </label>
    </div>
  </div>
</template>
