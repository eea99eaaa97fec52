/** The price and the load that a schedule is planned against. */
import { InputError } from '../../../base/errors.ts';
import type { AnySeries } from '../../../base/series.ts';
import { formatQuantity, suits, type Quantity } from '../../../base/units.ts';
import {
  ASSUMED_PRICE,
  choose,
  dispatchSettings,
  projectPrice,
  wordingOf,
  type Amount,
  type Model,
} from '../../../engine/model.ts';
import type { ScheduleRequest } from './request.ts';

type Market = Pick<ScheduleRequest, 'price' | 'load'>;

function seriesAmount(model: Model, series: readonly AnySeries[], asked: string, quantity: Quantity): Amount {
  const { name } = choose<{ name: string }>([...series, ...model.derivedSeries], asked, 'series');
  if (suits(wordingOf(model, series).seriesQuantity(name) ?? 'number', quantity)) return { kind: 'series', name };
  throw new InputError(`The series “${name}” is not a ${quantity}.`);
}

/**
 * The model with that market. At a price alone, all power is bought and sold at it. The water values are worked out
 * on this model too, so that water and power are weighed by the same prices.
 */
export function withMarket(model: Model, series: readonly AnySeries[], { price, load }: Market): Model {
  if (price === undefined && load === undefined) return model;
  const own = dispatchSettings(model);
  const asked = price === undefined ? undefined : seriesAmount(model, series, price, 'price');
  const isOwn = JSON.stringify(asked) === JSON.stringify(own.exportPrice ?? projectPrice(model));
  if (isOwn && load === undefined && own.load === 0) return model;
  const trade =
    load === undefined
      ? { load: 0, ...(own.load !== 0 && { exportLimit: undefined }) }
      : { load: seriesAmount(model, series, load, 'power') };
  return {
    ...model,
    ...(asked && { price: asked }),
    dispatch: { ...own, ...trade, ...(asked && { exportPrice: asked }) },
  };
}

export function warnOfMarket(model: Model, { price, load }: Market): string[] {
  if (price === undefined && projectPrice(model) === undefined)
    return [
      `The project has no price of energy, so power is sold at an assumed ${formatQuantity(ASSUMED_PRICE, 'price', model)}.`,
    ];
  return price !== undefined && load === undefined && dispatchSettings(model).load !== 0
    ? [`All power is sold at “${price}”. The project’s load and its limit on exports are left out.`]
    : [];
}
