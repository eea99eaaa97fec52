<script setup lang="ts">
/** The manual, over whatever screen is open, so that reading it loses no work. */
import { computed, nextTick, onMounted, ref, useTemplateRef } from 'vue';
import { createSearch, readContents, renderPage, splitIntoSections } from './markdown.ts';
import { CONTENTS_PAGE, PAGES, PICTURES } from './pages.ts';

const props = defineProps<{ place: string }>();
const emit = defineEmits<{ close: [] }>();
const dialog = useTemplateRef<HTMLDialogElement>('dialog');
const article = useTemplateRef<HTMLElement>('article');
const MOST_FOUND = 30;

const chapters = readContents(PAGES.get(CONTENTS_PAGE) ?? '');
const page = ref(CONTENTS_PAGE);
const html = computed(() => renderPage(PAGES.get(page.value) ?? '', (file) => PICTURES.get(file) ?? ''));
/** Where the reader was before each link that they followed. */
const trail = ref<{ page: string; scrolled: number }[]>([]);

async function show(place: string): Promise<void> {
  const [file, anchor = ''] = place.split('#');
  page.value = file || page.value;
  await nextTick();
  article.value?.scrollTo({ top: 0 });
  article.value?.querySelector(`[data-anchor="${CSS.escape(anchor)}"]`)?.scrollIntoView();
}
function follow(place: string): Promise<void> {
  trail.value.push({ page: page.value, scrolled: article.value?.scrollTop ?? 0 });
  return show(place);
}
async function goBack(): Promise<void> {
  const last = trail.value.pop();
  if (!last) return;
  await show(last.page);
  article.value?.scrollTo({ top: last.scrolled });
}
function onClick(event: MouseEvent): void {
  const place = (event.target as Element).closest<HTMLElement>('[data-place]')?.dataset.place;
  if (place === undefined) return;
  event.preventDefault();
  void follow(place);
}
onMounted(() => {
  dialog.value?.showModal();
  return show(props.place);
});

const typed = ref('');
const search = computed(() =>
  createSearch([...PAGES].flatMap(([name, text]) => (name === CONTENTS_PAGE ? [] : splitIntoSections(name, text)))),
);
const found = computed(() => (typed.value.trim() === '' ? undefined : search.value(typed.value).slice(0, MOST_FOUND)));
</script>

<template>
  <dialog ref="dialog" aria-label="Manual" closedby="any" @close="emit('close')">
    <header class="row">
      <input
        v-model="typed"
        type="search"
        aria-label="Search the manual"
        placeholder="Search the manual"
        autofocus
        @keydown.enter="found?.[0] && follow(found[0].place)"
      />
      <button :disabled="trail.length === 0" data-repeats @click="goBack">Back</button>
      <button @click="follow(CONTENTS_PAGE)">Contents</button>
      <button class="push" @click="dialog?.close()">Close</button>
    </header>
    <nav v-if="found" aria-label="Found in the manual">
      <button v-for="(section, index) in found" :key="index" @click="follow(section.place)">
        <strong>{{
          section.heading === section.title ? section.title : `${section.title}: ${section.heading}`
        }}</strong>
        <span class="help" translate="no">{{ section.text }}</span>
      </button>
      <p v-if="found.length === 0" class="muted" role="status">No section holds all of those words.</p>
    </nav>
    <nav v-else aria-label="Pages of the manual">
      <template v-for="chapter in chapters" :key="chapter.title">
        <span class="help chapter">{{ chapter.title }}</span>
        <button
          v-for="each in chapter.pages"
          :key="each.page"
          :aria-current="each.page === page ? 'page' : undefined"
          @click="follow(each.page)"
        >
          {{ each.title }}
        </button>
      </template>
    </nav>
    <!-- eslint-disable-next-line vue/no-v-html -- It is the app's own manual, and any HTML in that is shown as text. -->
    <article ref="article" tabindex="0" aria-label="Page of the manual" @click="onClick" v-html="html" />
  </dialog>
</template>

<style scoped>
dialog[open] {
  display: grid;
  grid-template: auto minmax(0, 1fr) / 260px minmax(0, 1fr);
  gap: 10px 20px;
  width: 1240px;
  height: 94vh;
  max-height: none;
  padding: 12px;
}
header {
  grid-column: 1 / 3;
}
input {
  width: 260px;
  margin-right: 12px;
}
nav {
  display: grid;
  align-content: start;
  overflow: hidden auto;
}
nav button {
  display: grid;
  height: auto;
  min-height: auto;
  padding: 3px 8px;
  border: 0;
  font-weight: 400;
  overflow-wrap: anywhere;
  text-align: left;
  white-space: normal;
}
nav button[aria-current] {
  background: var(--accent-wash);
  color: var(--accent);
}
.chapter {
  padding: 10px 8px 2px;
  font-weight: 600;
}
article {
  padding-right: 16px;
  overflow: auto;
  font-size: 14px;
  line-height: 1.6;
}
article :deep(:is(p, ul, ol, pre, table)) {
  margin-block: 10px;
}
article :deep(:is(p, li)) {
  max-width: 88ch;
}
article :deep(h2) {
  font-size: 22px;
}
article :deep(h3) {
  margin-top: 26px;
  color: inherit;
  font-size: 17px;
}
article :deep(h4) {
  margin-block: 18px 0;
  font-size: 14px;
}
article :deep(a) {
  color: var(--accent);
}
/* Its shape is known before it loads, so that a link to a heading below it lands there. */
article :deep(img) {
  width: 100%;
  aspect-ratio: 16 / 9;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  object-fit: contain;
}
article :deep(code) {
  font-size: 12.5px;
}
article :deep(pre) {
  padding: 8px 10px;
  border-radius: var(--radius);
  background: var(--sunken);
  white-space: pre-wrap;
}
article :deep(:is(th, td)) {
  position: static;
  font-size: 13px;
  vertical-align: top;
  white-space: normal;
}
</style>
