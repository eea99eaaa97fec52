<script setup lang="ts">
/** Joins two studies: rules are fitted to a record, and a search then tries to beat them. */
import { settingsSchema } from '../../core/engine/search.ts';
import { FIT_PERIODS } from '../../core/studies/fitting/index.ts';
import FromRecord from '../studies/fitting/FromRecord.vue';
import { useSearches } from '../studies/trade-offs/searches.ts';
import { useNavigation } from '../ui/stores/navigation.ts';

const [navigation, searches] = [useNavigation(), useSearches()];

function search(): Promise<void> {
  navigation.go('search');
  searches.form = settingsSchema.parse({
    ...searches.form,
    period: FIT_PERIODS.training,
    testPeriod: FIT_PERIODS.test,
  });
  return searches.start();
}
</script>

<template>
  <FromRecord :search="search" />
</template>
