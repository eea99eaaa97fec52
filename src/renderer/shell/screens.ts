import { defineAsyncComponent, type AsyncComponentLoader, type Component } from 'vue';
import type { ScreenId } from '../ui/stores/navigation.ts';

export interface Screen {
  readonly id: ScreenId;
  readonly label: string;
  /** A path in a box of 16 by 16. */
  readonly icon: string;
  readonly component: Component;
  readonly load: AsyncComponentLoader;
}

const screen = (id: ScreenId, label: string, icon: string, load: AsyncComponentLoader): Screen => ({
  id,
  label,
  icon,
  load,
  component: defineAsyncComponent(load),
});

/** Each screen's code is loaded when it is first opened. */
export const SCREEN_GROUPS: readonly { readonly label: string; readonly screens: readonly Screen[] }[] = [
  {
    label: 'Describe',
    screens: [
      screen(
        'data',
        'Data',
        'M2 3h12v10H2zM2 6.5h12M2 9.8h12M6 3v10',
        () => import('../workbench/data/DataScreen.vue'),
      ),
      screen(
        'network',
        'Network',
        'M2 2h5L4.5 6zM9 2h5l-2.5 4zM4.5 6 8 10l3.5-4M8 10v4',
        () => import('../workbench/network/NetworkScreen.vue'),
      ),
      screen(
        'rules',
        'Rules',
        'M2 4h12M2 8h12M2 12h12M5 2.5v3M11 6.5v3M7 10.5v3',
        () => import('../workbench/rules/RulesScreen.vue'),
      ),
      screen(
        'objectives',
        'Objectives',
        'M3.5 14V2.5h9l-2 3 2 3h-9',
        () => import('../workbench/objectives/ObjectivesScreen.vue'),
      ),
    ],
  },
  {
    label: 'Study',
    screens: [
      screen('record', 'Record', 'M2 11l3-6 3 5 3-7 3 4M2 14h12', () => import('../studies/fitting/RecordScreen.vue')),
      screen(
        'scenarios',
        'Scenarios',
        'M2 8h4l3-4.5h5M6 8h8M6 8l3 4.5h5',
        () => import('../studies/scenarios/ScenariosScreen.vue'),
      ),
      screen(
        'search',
        'Trade-offs',
        'M2 2v12h12M5 3.5c4.5.5 7 3 8 7.5',
        () => import('../studies/trade-offs/TradeOffsScreen.vue'),
      ),
      screen(
        'floods',
        'Floods',
        'M1.5 13C5 13 4.5 3 7 3s2.5 10 7.5 10',
        () => import('../studies/floods/FloodsScreen.vue'),
      ),
      screen('sizing', 'Sizing', 'M2 14h12L10 2.5H7.5V14M2 6h5.5', () => import('../studies/sizing/SizingScreen.vue')),
      screen(
        'value',
        'Forecast value',
        'M3 14V9M8 14V6M13 14V2',
        () => import('../studies/forecast-value/ValueScreen.vue'),
      ),
    ],
  },
  {
    label: 'Operate',
    screens: [
      screen(
        'forecast',
        'Forecasts',
        'M2 11l2.5-4L8 9l6-5.5M8 9l6 1.5',
        () => import('../studies/forecasts/ForecastsScreen.vue'),
      ),
      screen(
        'today',
        'Today',
        'M2.5 3.5h11v10h-11zM2.5 6.5h11M5 2v3M11 2v3M7 10h2',
        () => import('../studies/operation/today/TodayScreen.vue'),
      ),
      screen(
        'dispatch',
        'Optimiser',
        'M2 13.5C5 13.5 5 4 8 4s3 9.5 6 9.5M8 1.5V4M5.5 4h5',
        () => import('../studies/operation/OptimiserScreen.vue'),
      ),
    ],
  },
  {
    label: 'Keep',
    screens: [
      screen('project', 'Project', 'M2 3.5h4.5L8 5h6v8H2z', () => import('../workbench/project/ProjectScreen.vue')),
    ],
  },
];

export const SCREENS = SCREEN_GROUPS.flatMap(({ screens }) => screens);
