import { mean, sum } from '../../../base/arrays.ts';
import { below, type RandomState } from '../../statistics/random.ts';
import { allRows, type Columns, type Heartbeat, type Samples } from '../samples.ts';
import { binColumns } from './bins.ts';
import { amongAllInputs } from './histograms.ts';
import type { Rows, Splitter } from './node.ts';
import { amongRandomInputs, bestThreshold, randomThreshold } from './splitters.ts';
import { addTree, growTree, type Tree, type TreeLimits } from './tree.ts';

/** The mean of trees grown apart: one tree, bagging, a random forest or extremely randomised trees. */
export interface ForestSettings extends TreeLimits {
  readonly kind: 'forest';
  readonly trees: number;
  /** Whether each tree grows on rows drawn with replacement. */
  readonly bootstrap: boolean;
  /** The share of the inputs tried at each split. */
  readonly inputShare: number;
  readonly thresholds: 'best' | 'random';
}

/** Gradient boosting on squared error: each tree is fitted to what the ones before it left. */
export interface BoostingSettings extends TreeLimits {
  readonly kind: 'boosting';
  readonly trees: number;
  readonly learningRate: number;
  readonly inputShare: number;
}

/** prediction = base + weight · Σ trees */
export interface TreesModel {
  readonly kind: 'trees';
  readonly base: number;
  readonly weight: number;
  readonly trees: readonly Tree[];
  /** Each input's share of the squared error that the splits removed. All 0 if nothing was split. */
  readonly importances: Float64Array;
}

function createSplitter(
  settings: ForestSettings | BoostingSettings,
  columns: Columns,
  rows: Rows,
  random: RandomState,
): Splitter {
  const { inputShare, leafSize } = settings;
  const tried = Math.max(1, Math.round(inputShare * columns.length));
  if (settings.kind === 'forest' && settings.thresholds === 'random')
    return amongRandomInputs(randomThreshold(columns, rows, leafSize, random), columns.length, tried, random);
  const bins = binColumns(columns);
  if (tried >= columns.length) return amongAllInputs(bins, rows, leafSize);
  return amongRandomInputs(bestThreshold(bins, rows, leafSize), columns.length, tried, random);
}

function shares(gains: Float64Array): Float64Array {
  const total = sum(gains);
  return gains.map((gain) => (total > 0 ? gain / total : 0));
}

export function trainForest(
  settings: ForestSettings,
  { columns, target }: Samples,
  random: RandomState,
  heartbeat: Heartbeat,
): TreesModel {
  const count = target.length;
  const rows = { indices: allRows(count), targets: target.slice() };
  const splitter = createSplitter(settings, columns, rows, random);
  const gains = new Float64Array(columns.length);
  const trees = Array.from({ length: settings.trees }, () => {
    heartbeat();
    for (let place = 0; place < count; place++) {
      const row = settings.bootstrap ? below(random, count) : place;
      rows.indices[place] = row;
      rows.targets[place] = target[row];
    }
    return growTree(columns, rows, splitter, settings, gains).tree;
  });
  return { kind: 'trees', base: 0, weight: 1 / trees.length, trees, importances: shares(gains) };
}

export function trainBoosting(
  settings: BoostingSettings,
  { columns, target }: Samples,
  random: RandomState,
  heartbeat: Heartbeat,
): TreesModel {
  const base = mean(target);
  const residuals = target.map((value) => value - base);
  const inOrder = allRows(target.length);
  const rows = { indices: inOrder.slice(), targets: residuals.slice() };
  const splitter = createSplitter(settings, columns, rows, random);
  const gains = new Float64Array(columns.length);
  const trees = Array.from({ length: settings.trees }, () => {
    heartbeat();
    rows.indices.set(inOrder);
    rows.targets.set(residuals);
    const { tree, leaves } = growTree(columns, rows, splitter, settings, gains);
    for (const { index, start, end } of leaves) {
      const step = settings.learningRate * tree.values[index];
      for (let place = start; place < end; place++) residuals[rows.indices[place]] -= step;
    }
    return tree;
  });
  return { kind: 'trees', base, weight: settings.learningRate, trees, importances: shares(gains) };
}

export function predictTrees({ base, weight, trees }: TreesModel, columns: Columns, count: number): Float64Array {
  const predictions = new Float64Array(count).fill(base);
  for (const tree of trees) addTree(tree, columns, weight, predictions);
  return predictions;
}
