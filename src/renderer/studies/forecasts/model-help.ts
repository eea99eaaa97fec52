import type { InflowModelId } from '../../../core/inflows/learned.ts';
import type { GenerationModelId } from '../../../core/studies/forecasts/index.ts';

/** What each model does, in a sentence. */
export const MODEL_HELP: Readonly<Record<InflowModelId | GenerationModelId, string>> = {
  climatology: 'The mean for the time of year. Any useful model must beat it.',
  calendar: 'The mean for the time of year, whatever the weather. Any useful model must beat it.',
  persistence: 'The last value observed. Any useful model must beat it.',
  ar: 'A weighted sum of the last days’ departures from the season. The number is how many days.',
  'polynomial-ar': 'AR with the squares and cubes of the departures. The numbers are the days of each power.',
  arx: 'AR with the drivers’ departures too. The numbers are the days of flow, and then of each driver.',
  'arx-known-rain': 'ARX with the rain that was still to fall, to show what a perfect rain forecast would add.',
  linear: 'A weighted sum of the inputs.',
  ridge: 'A weighted sum of the inputs, with the weights held back so that they follow less noise.',
  tree: 'Sorts the days into groups by yes-or-no questions about the inputs, and gives each group’s mean.',
  bagging: 'The mean of 50 regression trees, each grown on its own draw of the days.',
  forest: 'The mean of 100 regression trees, each with its own draw of the days and of the inputs.',
  'extra-trees': 'The mean of 50 regression trees whose thresholds are drawn at random.',
  boosting: 'The sum of 250 small regression trees, each fitted to what the ones before it missed.',
  'boosting-known-weather':
    'Boosting with the weather that was still to come, to show what a perfect forecast would add.',
  svr: 'A smooth surface through the days, which ignores small errors.',
  network: 'A neural network with one hidden layer: a smooth function of the inputs, of no set shape.',
  'deep-network': 'A neural network with three hidden layers.',
  blend: 'The mean of boosting and both networks. It leans towards whichever foresees a large rise.',
  hybrid: 'The two models that did best at the end of the training period, the better one counting more.',
};
