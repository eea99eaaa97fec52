/** How the editors of fields read and change the model. Each knows its place by a path. */
import { computed, watch, type ComputedRef, type Ref } from 'vue';
import type { Problem } from '../../../core/base/errors.ts';
import type { Quantity } from '../../../core/base/units.ts';
import {
  addParameter,
  droppingUnusedParameters,
  dropReplacedGuesses,
  lakeGeometry,
  keepingUnits,
  mapValues,
  currentValue,
  resolveQuantity,
  setField,
  tunableRange,
  unmarkGuessed,
  valueAt,
  type Amount,
  type Bounds,
  type Field,
  type Geometry,
  type Owner,
  type Parameter,
  type Path,
  type Value,
} from '../../../core/engine/model.ts';
import { useMessages } from '../stores/messages.ts';
import { useNavigation } from '../stores/navigation.ts';
import { useProject } from '../stores/project.ts';

/** What every editor is given. */
export interface FieldProps {
  field: Field;
  /** The object with the field's siblings. */
  owner: Owner;
  /** Of the value itself. */
  path: Path;
}

export const startsWith = (path: Path | undefined, start: Path): boolean =>
  path !== undefined && start.every((key, index) => path[index] === key);

export function read<Found = unknown>(path: Path): Found {
  return valueAt(useProject().model, path) as Found;
}

export function write(path: Path, label: string, value: unknown): void {
  const project = useProject();
  let notes: string[] = [];
  project.edit(`Change “${label}”`, (model) => {
    const set = (): void =>
      void (notes = keepingUnits(model, project.series, () => setField(model, path, value, project.series)));
    // A slip of the keys in a formula must not cost a tunable number its range.
    if (path.at(-1) === 'text' || path[0] === 'parameters') set();
    else droppingUnusedParameters(model, set);
    dropReplacedGuesses(model);
  });
  if (notes.length > 0) useMessages().tell(notes.join(' '));
}

/** The user vouches for a figure that was guessed. */
export function confirmGuess(path: Path, label: string): void {
  useProject().edit(`Confirm “${label}”`, (model) =>
    unmarkGuessed(valueAt(model, path.slice(0, -1)) as Owner, String(path.at(-1))),
  );
}

export function editedQuantity({ field, owner }: Omit<FieldProps, 'path'>): Quantity {
  const quantity = 'quantity' in field ? field.quantity : undefined;
  return quantity ? resolveQuantity(quantity, owner, useProject().wording.seriesQuantity) : 'number';
}

export function fieldBounds(field: Field): Bounds {
  const { min, max, aboveMin, whole } = field as Bounds;
  return { min, max, aboveMin, whole };
}

/** Of the reservoir whose setting is at `path`, once its table is sound. */
export function geometryAt(path: Path): Geometry | undefined {
  const { model, problems } = useProject();
  const element = path[0] === 'elements' ? model.elements.at(Number(path[1])) : undefined;
  const table = [...path.slice(0, 2), 'table'];
  const isSound = !startsWith(path, table) && !problems.some((problem) => startsWith(problem.path, table));
  return element?.kind === 'reservoir' && isSound ? lakeGeometry(element) : undefined;
}

/** Of the reservoir that a scenario's change is to, unless the scenario gives it another table too. */
function geometryInScenario([list, index]: Path, { element }: Owner): Geometry | undefined {
  const { elements, scenarios } = useProject().model;
  const changes = list === 'scenarios' ? scenarios.at(Number(index))?.changes : undefined;
  if (!changes || changes.some((change) => change.element === element && change.field === 'table')) return undefined;
  const place = elements.findIndex(({ name }) => name === element);
  return place < 0 ? undefined : geometryAt(['elements', place]);
}

/** What a `NumberInput` needs to know of its field. */
export function numberSettings(props: FieldProps): Bounds & {
  label: string;
  quantity: Quantity;
  absent?: string;
  fromOtherMeasure?: (value: number) => number;
} {
  const { field, path, owner } = props;
  const quantity = editedQuantity(props);
  const lake = owner.kind === 'reservoir' ? geometryAt(path) : geometryInScenario(path, owner);
  const fromOtherMeasure = quantity === 'level' ? lake?.levelAt : lake?.storageAt;
  return { label: field.label, quantity, absent: field.absent, fromOtherMeasure, ...fieldBounds(field) };
}

export function findParameter(value: Amount | undefined): (Parameter & { index: number }) | undefined {
  const { parameters } = useProject().model;
  const index =
    typeof value === 'object' && value.kind === 'parameter'
      ? parameters.findIndex(({ name }) => name === value.name)
      : -1;
  return index < 0 ? undefined : { ...parameters[index], index };
}

/** A tunable number keeps its link, and changes wherever it is used. */
export function writeNumber(path: Path, label: string, number: number): void {
  const parameter = findParameter(read<Value | undefined>(path));
  write(parameter ? ['parameters', parameter.index, 'value'] : path, label, number);
}

/** Words for a place in the model, to name a new tunable number by: "Porce II, Flood buffer: expected filling". */
function describePlace(path: Path, label: string): string {
  const { name, reservoir } = read<Owner | undefined>(path.slice(0, 2)) ?? {};
  return `${[reservoir, name].filter((part) => typeof part === 'string').join(', ')}: ${label.toLowerCase()}`;
}

/** Makes every number of an amount tunable, or fixes them all at their values. */
export function writeTunable(
  props: FieldProps,
  isTunable: boolean,
  labelOf: (index: number) => string = () => '',
): void {
  const { field, path } = props;
  useProject().edit(isTunable ? 'Make tunable' : 'Fix the number', (model) =>
    droppingUnusedParameters(model, () => {
      const changed = mapValues(valueAt(model, path) as Amount, (value, index) => {
        if (!isTunable || typeof value !== 'number') return isTunable ? value : currentValue(value, model.parameters);
        const label = `${describePlace(path, field.label)} ${labelOf(index)}`.trim();
        const quantity = editedQuantity(props);
        const range = tunableRange(model, { path, index, value, quantity, bounds: fieldBounds(field) });
        return addParameter(model, { label, quantity, value, ...range });
      });
      setField(model, path, changed);
    }),
  );
}

/** With `exactly`, not those of its parts. */
export function useProblemsAt(path: () => Path, exactly: () => boolean = () => false): ComputedRef<Problem[]> {
  const project = useProject();
  return computed(() =>
    project.problems.filter(
      (problem) => startsWith(problem.path, path()) && (!exactly() || problem.path?.length === path().length),
    ),
  );
}

/** Brings an element into view when the user asks to be taken to its place. */
export function useFocusAt(path: () => Path, element: Readonly<Ref<HTMLElement | null>>): void {
  const navigation = useNavigation();
  watch(
    [() => navigation.focus, element],
    ([focus, target]) => {
      if (!target || !startsWith(focus, path())) return;
      for (let folded = target.closest('details'); folded; folded = folded.parentElement?.closest('details') ?? null)
        folded.open = true;
      // The deepest place asks last, and so wins.
      setTimeout(() => {
        target.scrollIntoView({ block: 'center' });
        (
          target.querySelector<HTMLElement>('[aria-invalid=true]') ??
          target.querySelector<HTMLElement>('input, select, textarea, button')
        )?.focus();
      }, path().length);
    },
    { flush: 'post', immediate: true },
  );
}
