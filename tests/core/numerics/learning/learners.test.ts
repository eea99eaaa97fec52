import { describe, expect, it } from 'vitest';
import { blend } from '../../../../src/core/numerics/learning/blend.ts';
import { predict, train } from '../../../../src/core/numerics/learning/learner.ts';
import { trainLinear } from '../../../../src/core/numerics/learning/linear.ts';
import { trainedModelSchema } from '../../../../src/core/numerics/learning/model-schema.ts';
import { LEARNERS } from '../../../../src/core/numerics/learning/presets.ts';
import { withoutGaps } from '../../../../src/core/numerics/learning/samples.ts';
import { decode, encode } from '../../../../src/core/base/protocol/codec.ts';
import { drawSamples, errorOn, friedman } from './problems.ts';

const seeded = { seed: 1 };
const training = drawSamples(1000, 7, friedman, 0.5);
const unseen = drawSamples(500, 7, friedman, 0, 2);
/** The best plane misses by 2.4. */
const LIMITS = {
  leastSquares: 2.7,
  ridge: 2.7,
  tree: 3.2,
  bagging: 2.1,
  forest: 2.3,
  extraTrees: 1.9,
  boosting: 1.1,
  supportVectors: 1.6,
  network: 1.2,
  deepNetwork: 1,
  blend: 1,
};

describe.each(Object.entries(LEARNERS))('%s', (name, learner) => {
  it('learns a known function, and is the same once saved', () => {
    const model = train(learner, training, seeded);
    expect(errorOn(model, unseen)).toBeLessThan(LIMITS[name]);
    const saved = trainedModelSchema.parse(decode(encode(model)));
    expect(predict(saved, unseen.columns)).toEqual(predict(model, unseen.columns));
  });

  const brief = (settings) => ({
    ...settings,
    steps: 200,
    trees: Math.min(settings.trees, 10),
    members: settings.members?.map(brief),
  });

  it('gives the same model for the same seed', () => {
    const samples = drawSamples(200, 5, friedman, 1);
    expect(train(brief(learner), samples, seeded)).toEqual(train(brief(learner), samples, seeded));
  });

  it('predicts a constant target, whatever constant or repeated inputs it has', () => {
    const [input] = training.columns.map((column) => column.slice(0, 100));
    const samples = {
      columns: [input, input, new Float64Array(100).fill(0.1)],
      target: new Float64Array(100).fill(7.3),
    };
    expect(errorOn(train(brief(learner), samples, seeded), samples)).toBeLessThan(0.05);
  });
});

it.each(['forest', 'boosting', 'supportVectors', 'network'])(
  '%s stops when its heartbeat throws, and follows its seed',
  (name) => {
    const heartbeat = () => {
      throw new Error('Stop');
    };
    expect(() => train(LEARNERS[name], training, { seed: 1, heartbeat })).toThrow('Stop');
    const [learner, samples] = [{ ...LEARNERS[name], steps: 50, trees: 3 }, drawSamples(200, 5, friedman)];
    expect(train(learner, samples, { seed: 1 })).not.toEqual(train(learner, samples, { seed: 2 }));
  },
);

describe('linear models', () => {
  it('recover an exact plane', () => {
    const model = trainLinear(
      LEARNERS.leastSquares,
      drawSamples(50, 3, ([a, b]) => 1e6 + 2 * a - 3 * b),
    );
    expect(model.intercept).toBeCloseTo(1e6, 6);
    [2, -3, 0].forEach((slope, input) => expect(model.coefficients[input]).toBeCloseTo(slope, 6));
  });

  it('shrink a single slope by 1 / (1 + λ)', () => {
    expect(
      trainLinear(
        { kind: 'linear', penalty: 0.25 },
        drawSamples(50, 1, ([a]) => 5 * a),
      ).coefficients[0],
    ).toBeCloseTo(4, 10);
  });
});

describe('support vectors', () => {
  const settings = { kind: 'support-vectors', cost: 100, epsilon: 0.1, sharpness: 1, rank: 100 } as const;
  const wave = drawSamples(200, 1, ([a]) => Math.SQRT2 * Math.sin(2 * Math.PI * a));

  it('keep every point within the tube, and use its whole width', () => {
    const misses = predict(train(settings, wave, seeded), wave.columns).map((value, row) =>
      Math.abs(value - wave.target[row]),
    );
    expect(Math.max(...misses)).toBeGreaterThan(0.08);
    expect(Math.max(...misses)).toBeLessThan(0.125);
  });

  it('are not pulled by an outlier', () => {
    const spoilt = { ...wave, target: wave.target.with(0, 20) };
    expect(errorOn(train({ ...settings, cost: 1, epsilon: 0.01 }, spoilt, seeded), wave)).toBeLessThan(0.05);
  });
});

describe('a blend', () => {
  it('is the mean on ordinary days, and leans to its highest member at a peak', () => {
    const members = [Float64Array.of(2, 7, 20), Float64Array.of(4, 15, 40)];
    expect([...blend(members, { from: 10, to: 20 })]).toEqual([3, 12, 35]);
  });

  it('misses a peak beyond the record by less than boosting does', () => {
    const [line, trained] = [drawSamples(500, 1, ([a]) => 10 * a), new Map()];
    const at = (learner) => predict(train(learner, line, { seed: 1, trained }), [Float64Array.of(2)])[0];
    expect(at(LEARNERS.boosting)).toBeLessThan(10);
    expect(at(LEARNERS.blend)).toBeGreaterThan(14);
  });
});

it('drops only the rows with a gap, and refuses to learn from none', () => {
  const samples = withoutGaps({ columns: [Float64Array.of(1, NaN, 3, 4)], target: Float64Array.of(5, 6, NaN, 8) });
  expect(samples).toEqual({ columns: [Float64Array.of(1, 4)], target: Float64Array.of(5, 8) });
  expect(() => train(LEARNERS.ridge, { columns: [], target: new Float64Array() }, seeded)).toThrow(
    'no complete sample',
  );
});
