<script setup lang="ts">
/** The network at one time: each link as wide as its flow. It is laid out as on the Network screen. */
import { computed, useTemplateRef, watch } from 'vue';
import { clamp } from '../../../core/base/arrays.ts';
import { useHeight, useWidth } from '../../ui/charts/size.ts';
import { useProject } from '../../ui/stores/project.ts';
import { EXIT_LENGTH, linkPath } from '../../workbench/network/link-path.ts';
import { boundingBox, layOutElements, listLinks, NODE_SIZE } from '../../workbench/network/schematic.ts';
import type { Dams } from '../../workbench/network/section.ts';
import LiveElement from './LiveElement.vue';
import type { Moment } from './moment.ts';

const props = defineProps<{
  model: Dams;
  moment: Moment;
  /** The flow of the widest link at any time, so that widths can be compared between times. */
  greatestFlow: number;
}>();
const selected = defineModel<string | undefined>();
const project = useProject();
const frame = useTemplateRef<HTMLElement>('frame');
const room = { width: useWidth(frame), height: useHeight(frame) };

// A missed limit may lead to an element that is scrolled out of sight.
watch(
  [selected, frame],
  () => frame.value?.querySelector('[aria-pressed=true]')?.scrollIntoView({ block: 'nearest', inline: 'nearest' }),
  { flush: 'post' },
);

const [MARGIN, WIDEST, LANE] = [14, 18, 17];
/** Below the least, names could not be read, and the picture scrolls. */
const ZOOM = { least: 0.7, most: 1.5 };

const positions = computed(() => layOutElements(props.model.elements));
const box = computed(() => {
  const { x, y, width, height } = boundingBox(positions.value);
  return { x: x - MARGIN, y: y - MARGIN, width: width + 2 * MARGIN, height: height + 2 * MARGIN + EXIT_LENGTH };
});
const zoom = computed(() =>
  clamp(
    Math.min((room.width.value - 4) / box.value.width, (room.height.value - 4) / box.value.height),
    ZOOM.least,
    ZOOM.most,
  ),
);
const boxes = computed(() =>
  props.model.elements.map(({ kind }, index) => {
    // A plant's box leaves a lane for the water that passes it.
    const inset = kind === 'plant' ? LANE : 0;
    const { x, y } = positions.value[index];
    const [left, top] = [x - box.value.x + inset, y - box.value.y];
    return {
      left: `${left}px`,
      top: `${top}px`,
      width: `${NODE_SIZE.width - 2 * inset}px`,
      height: `${NODE_SIZE.height}px`,
    };
  }),
);

const links = computed(() => {
  const placeOf = new Map(props.model.elements.map(({ name }, index) => [name, positions.value[index]]));
  const known = props.moment.links;
  const all = known.length > 0 ? known : listLinks(props.model.elements).map((link) => ({ ...link, values: NaN }));
  return all.flatMap(({ from, to, values: flow }) => {
    const start = placeOf.get(from);
    const isFlowing = Math.abs(flow) > 1e-6;
    if (!start || (to === undefined && !isFlowing)) return [];
    const way = to === undefined ? `From ${from} out of the system` : `From ${from} to ${to}`;
    return {
      path: linkPath(start, to === undefined ? undefined : placeOf.get(to), positions.value),
      // By the root, since a flood is a hundred times the usual flow.
      width: isFlowing ? 1 + (WIDEST - 1) * Math.sqrt(Math.min(1, Math.abs(flow) / props.greatestFlow)) : 1,
      isFlowing,
      title: Number.isFinite(flow) ? `${way}: ${project.format(flow, 'flow', 3)}` : way,
    };
  });
});
</script>

<template>
  <div ref="frame" class="frame" role="group" aria-label="The network">
    <div class="picture" :style="{ width: `${box.width}px`, height: `${box.height}px`, zoom }">
      <svg :viewBox="`${box.x} ${box.y} ${box.width} ${box.height}`" aria-hidden="true">
        <path
          v-for="(link, index) in links"
          :key="index"
          :d="link.path"
          :stroke-width="link.width"
          :class="{ flowing: link.isFlowing }"
        >
          <title>{{ link.title }}</title>
        </path>
      </svg>
      <LiveElement
        v-for="(element, index) in model.elements"
        :key="index"
        :model="model"
        :element="element"
        :moment="moment"
        :style="boxes[index]"
        :aria-pressed="element.name === selected"
        @click="selected = element.name"
      />
    </div>
  </div>
</template>

<style scoped>
.frame {
  display: flex;
  flex: 1;
  min-height: 0;
  overflow: auto;
}
.picture {
  position: relative;
  flex: none;
  margin: auto;
}
svg {
  display: block;
}
path {
  fill: none;
  stroke: var(--edge);
  stroke-dasharray: 2 3;
}
.flowing {
  stroke: var(--accent);
  stroke-dasharray: none;
  stroke-opacity: 0.6;
}
</style>
