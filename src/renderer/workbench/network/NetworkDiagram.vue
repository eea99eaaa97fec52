<script setup lang="ts">
import {
  BaseEdge,
  getTransformForBounds,
  Handle,
  MarkerType,
  Position,
  useVueFlow,
  VueFlow,
  type Connection,
  type Edge,
  type Node,
  type NodeDragEvent,
} from '@vue-flow/core';
import '@vue-flow/core/dist/style.css';
import { computed, ref, watch } from 'vue';
import { currentValue, ELEMENT_KINDS, lakeGeometry, wholePlant, type Element } from '../../../core/engine/model.ts';
import { startsWith } from '../../ui/fields/editing.ts';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useTheme } from '../../ui/stores/theme.ts';
import ElementIcon from './ElementIcon.vue';
import { linkPath, OUTER_LANE } from './link-path.ts';
import { boundingBox, connect, disconnect, layOutElements, listLinks, NODE_SIZE } from './schematic.ts';

const emit = defineEmits<{ remove: [name: string] }>();
const [project, navigation, theme] = [useProject(), useNavigation(), useTheme()];
const { dimensions, getNodes, setViewport, viewportHelper, zoomIn, zoomOut } = useVueFlow();
const elements = computed(() => project.model.elements);
const links = computed(() => listLinks(elements.value));
// Laying out is the costly part, so it waits for a change of shape.
const shape = computed(() =>
  JSON.stringify([links.value, elements.value.map(({ name, position }) => [name, position])]),
);
const positions = ref(layOutElements(elements.value));
watch(shape, () => (positions.value = layOutElements(elements.value)), { flush: 'sync' });

function elementCaption(element: Element): string {
  if (element.kind === 'plant') return project.format(wholePlant(element).capacity, 'power');
  if (element.kind === 'diversion') {
    const role = element.reservoir === undefined ? ELEMENT_KINDS.diversion.title : 'Intake';
    return element.priority === undefined ? role : `${role}, no. ${element.priority}`;
  }
  if (element.kind !== 'reservoir' || element.table.length < 2) return ELEMENT_KINDS[element.kind].title;
  const { storageAt, topLevel } = lakeGeometry(element);
  const storage = storageAt(currentValue(element.fullLevel ?? topLevel, project.model.parameters));
  return Number.isFinite(storage) ? project.format(storage, 'volume') : ELEMENT_KINDS.reservoir.title;
}

const nodes = computed(() =>
  elements.value.map((element, index): Node => {
    const problems = project.problems.filter(({ path }) => startsWith(path, ['elements', index]));
    const tone = problems.length === 0 ? undefined : problems.every(({ warning }) => warning) ? 'warning' : 'bad';
    return {
      id: String(index),
      type: 'element',
      position: { ...positions.value[index] },
      data: { element, tone },
      ...NODE_SIZE,
    };
  }),
);

const pickedLink = ref<number>();
const edges = computed(() => {
  const nodeId = (name: string): string => String(elements.value.findIndex((element) => element.name === name));
  return links.value.map(({ from, to, kind }, index): Edge => {
    const color = index === pickedLink.value ? theme.palette.series[0] : theme.palette.edge;
    return {
      id: `${index} ${nodeId(from)} ${nodeId(to)}`,
      source: nodeId(from),
      target: nodeId(to),
      type: 'link',
      data: index,
      ariaLabel: `${from} to ${to}`,
      markerEnd: { type: MarkerType.ArrowClosed, color, width: 14, height: 14 },
      style: {
        stroke: color,
        strokeWidth: index === pickedLink.value ? 2.5 : 1.5,
        strokeDasharray: kind === 'return' || kind === 'pump' ? '5 4' : undefined,
      },
    };
  });
});

/** From where the boxes are drawn, so that a link follows a drag. */
const drawnPositions = computed(() => getNodes.value.map(({ position }) => position));

function pick(name?: string, link?: number): void {
  [navigation.element, pickedLink.value, navigation.focus] = [name, link, undefined];
}

function place(moved: ReadonlyMap<number, { x: number; y: number }>, mergeKey?: string): void {
  const all = positions.value.map((position, index) => moved.get(index) ?? position);
  project.edit(
    'Move an element',
    (model) =>
      model.elements.forEach(
        (element, index) => (element.position = { x: Math.round(all[index].x), y: Math.round(all[index].y) }),
      ),
    mergeKey,
  );
}
const onDragStop = (drag: NodeDragEvent): void =>
  place(new Map(drag.nodes.map(({ id, position }) => [Number(id), position])));
const onConnect = ({ source, target }: Connection): void =>
  project.edit('Connect', (model) => connect(model, Number(source), Number(target)));

function nudge(event: KeyboardEvent, id: string): void {
  const ways = new Map([
    ['ArrowLeft', [-1, 0]],
    ['ArrowRight', [1, 0]],
    ['ArrowUp', [0, -1]],
    ['ArrowDown', [0, 1]],
  ]);
  const [right, down] = ways.get(event.key) ?? [0, 0];
  const { x, y } = positions.value[Number(id)];
  place(new Map([[Number(id), { x: x + 12 * right, y: y + 12 * down }]]), `nudge ${id}`);
}

function removePicked(): void {
  const link = links.value.at(pickedLink.value ?? links.value.length);
  pickedLink.value = undefined;
  if (link) project.edit('Disconnect', (model) => disconnect(model, link));
  else if (navigation.element !== undefined) emit('remove', navigation.element);
}

const ZOOM = { least: 0.05, mostWhenFitted: 1.15 };
/** From the layout, not from the drawn nodes: waiting for those would move the view under the user's next drag. */
function fit(): void {
  if (!viewportHelper.value.viewportInitialized) return;
  const { width, height } = dimensions.value;
  void setViewport(
    getTransformForBounds(boundingBox(positions.value), width, height, ZOOM.least, ZOOM.mostWhenFitted, 0.08),
  );
}
function tidy(): void {
  project.edit('Arrange the network', (model) => model.elements.forEach((element) => (element.position = undefined)));
  fit();
}
watch(
  [
    () => viewportHelper.value.viewportInitialized,
    () => dimensions.value.width,
    () => dimensions.value.height,
    () => links.value.length,
    () => elements.value.length,
  ],
  fit,
  { flush: 'post' },
);
</script>

<template>
  <div class="boxed diagram" tabindex="-1" @keydown.delete="removePicked">
    <VueFlow
      :nodes="nodes"
      :edges="edges"
      :delete-key-code="null"
      :min-zoom="ZOOM.least"
      :connection-radius="60"
      :node-drag-threshold="3"
      :nodes-focusable="false"
      :edges-focusable="false"
      disable-keyboard-a11y
      @connect="onConnect"
      @node-drag-stop="onDragStop"
      @edge-click="pick(undefined, $event.edge.data)"
      @pane-click="pick()"
    >
      <template #node-element="{ id, data: { element, tone } }">
        <Handle v-if="element.kind !== 'inflow'" type="target" :position="Position.Top" />
        <button
          class="element"
          :class="tone"
          :title="element.name"
          :aria-label="element.name"
          :aria-description="tone && 'It has a problem'"
          :aria-pressed="element.name === navigation.element"
          @click="pick(element.name)"
          @keydown.left.right.up.down.prevent="nudge($event, id)"
        >
          <ElementIcon :kind="element.kind" />
          <span>
            <strong>{{ element.name }}</strong>
            <span class="help">{{ elementCaption(element) }}</span>
          </span>
          <b v-if="tone" class="push">!</b>
        </button>
        <Handle type="source" :position="Position.Bottom" />
      </template>
      <template #edge-link="{ sourceNode, targetNode, markerEnd, style }">
        <BaseEdge
          :path="linkPath(sourceNode.position, targetNode.position, drawnPositions, OUTER_LANE)"
          :marker-end="markerEnd"
          :style="style"
        />
      </template>
    </VueFlow>
    <div class="row tight tools">
      <button aria-label="Zoom in" @click="zoomIn()">+</button>
      <button aria-label="Zoom out" @click="zoomOut()">−</button>
      <button @click="fit">Fit</button>
      <button @click="tidy">Arrange</button>
      <button v-if="pickedLink !== undefined" @click="removePicked">Remove the link</button>
    </div>
  </div>
</template>

<style scoped>
.diagram {
  position: relative;
  flex: 1;
  min-height: 240px;
  padding-bottom: 36px;
  overflow: hidden;
  outline: 0;
}
.tools {
  position: absolute;
  bottom: 8px;
  left: 8px;
}
.element {
  display: flex;
  gap: 5px;
  align-items: center;
  width: 100%;
  height: 100%;
  padding: 0 6px;
  line-height: 1.2;
  text-align: left;
  cursor: inherit;
}
.element[aria-pressed='true'] {
  outline: 2px solid var(--accent);
}
.element:is(.bad, .warning) {
  border-color: currentcolor;
}
.element > span {
  display: grid;
  min-width: 0;
}
.element strong {
  display: -webkit-box;
  overflow: hidden;
  overflow-wrap: anywhere;
  white-space: normal;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}
.element .help {
  font-weight: 400;
}
:deep(.vue-flow__handle) {
  width: 10px;
  height: 10px;
  border: 1.5px solid var(--edge);
  border-radius: 50%;
  background: var(--surface);
}
:deep(.vue-flow__handle.source:hover) {
  background: var(--accent);
}
:deep(.vue-flow__connection-path) {
  stroke: var(--accent);
  stroke-width: 2;
}
</style>
