import { defineAsyncComponent, type AsyncComponentLoader, type Component } from 'vue';
import type { ScreenId } from '../ui/stores/navigation.ts';

interface Declared {
  readonly id: ScreenId;
  readonly label: string;
  /** What it is for, in the words by which a user would look for it. */
  readonly purpose: string;
  /** Its page of the manual. A tab may name another: see `TabBar`. */
  readonly page: string;
  /** A path in a box of 16 by 16. */
  readonly icon: string;
  /** A screen's code is loaded when it is first opened. */
  readonly load: AsyncComponentLoader;
}

interface Screen extends Declared {
  readonly component: Component;
}

interface ScreenGroup {
  readonly label?: string;
  /** Whether the sidebar shows its screens only when asked. */
  readonly folds?: boolean;
  readonly screens: readonly Screen[];
}

const screens = (...declared: Declared[]): Screen[] =>
  declared.map((screen) => ({ ...screen, component: defineAsyncComponent(screen.load) }));

/** By the user's job: the daily one first. */
export const SCREEN_GROUPS: readonly ScreenGroup[] = [
  {
    screens: screens({
      id: 'overview',
      label: 'Overview',
      purpose: 'The water in every lake and river, the scores, and what needs attention',
      page: 'overview.md',
      icon: 'M1.5 6c2-2 3.5 2 6.5 0s4.5 2 6.5 0M2.5 2.5l2 11h7l2-11',
      load: () => import('./overview/OverviewScreen.vue'),
    }),
  },
  {
    label: 'Operate',
    screens: screens(
      {
        id: 'today',
        label: 'Today',
        purpose: 'Readings, outlook, plan, release order, log and practice',
        page: 'today.md',
        icon: 'M2.5 3.5h11v10h-11zM2.5 6.5h11M5 2v3M11 2v3M7 10h2',
        load: () => import('../studies/operation/today/TodayScreen.vue'),
      },
      {
        id: 'forecast',
        label: 'Forecasts',
        purpose: 'Compare models of inflow and generation, and forecast with them',
        page: 'forecasts.md',
        icon: 'M2 11l2.5-4L8 9l6-5.5M8 9l6 1.5',
        load: () => import('../studies/forecasts/ForecastsScreen.vue'),
      },
      {
        id: 'dispatch',
        label: 'Optimiser',
        purpose: 'Hourly schedule, water values, test bed, catchments and market',
        page: 'dispatch.md',
        icon: 'M2 13.5C5 13.5 5 4 8 4s3 9.5 6 9.5M8 1.5V4M5.5 4h5',
        load: () => import('../studies/operation/OptimiserScreen.vue'),
      },
    ),
  },
  {
    label: 'Describe',
    screens: screens(
      {
        id: 'data',
        label: 'Data',
        purpose: 'Import, check, fill and export time series',
        page: 'data.md',
        icon: 'M2 3h12v10H2zM2 6.5h12M2 9.8h12M6 3v10',
        load: () => import('../workbench/data/DataScreen.vue'),
      },
      {
        id: 'network',
        label: 'Network',
        purpose: 'Reservoirs, outlets, gates, plants, rivers, periods and the time step',
        page: 'network.md',
        icon: 'M2 2h5L4.5 6zM9 2h5l-2.5 4zM4.5 6 8 10l3.5-4M8 10v4',
        load: () => import('../workbench/network/NetworkScreen.vue'),
      },
      {
        id: 'rules',
        label: 'Rules',
        purpose: 'Zones, guide curves and operating rules, with their run',
        page: 'rules.md',
        icon: 'M2 4h12M2 8h12M2 12h12M5 2.5v3M11 6.5v3M7 10.5v3',
        load: () => import('../workbench/rules/RulesScreen.vue'),
      },
      {
        id: 'objectives',
        label: 'Objectives',
        purpose: 'What the rules are scored by',
        page: 'objectives.md',
        icon: 'M3.5 14V2.5h9l-2 3 2 3h-9',
        load: () => import('../workbench/objectives/ObjectivesScreen.vue'),
      },
    ),
  },
  {
    label: 'Studies',
    folds: true,
    screens: screens(
      {
        id: 'record',
        label: 'Record',
        purpose: 'Inflow from levels, and rules fitted to past operation',
        page: 'fitting.md',
        icon: 'M2 11l3-6 3 5 3-7 3 4M2 14h12',
        load: () => import('../studies/fitting/RecordScreen.vue'),
      },
      {
        id: 'scenarios',
        label: 'Scenarios',
        purpose: 'Compare policies, changes to the system, synthetic years and climates',
        page: 'scenarios.md',
        icon: 'M2 8h4l3-4.5h5M6 8h8M6 8l3 4.5h5',
        load: () => import('../studies/scenarios/ScenariosScreen.vue'),
      },
      {
        id: 'search',
        label: 'Trade-offs',
        purpose: 'Search for better rules against competing objectives',
        page: 'search.md',
        icon: 'M2 2v12h12M5 3.5c4.5.5 7 3 8 7.5',
        load: () => import('../studies/trade-offs/TradeOffsScreen.vue'),
      },
      {
        id: 'floods',
        label: 'Floods',
        purpose: 'Route design floods, and estimate flood and level frequency',
        page: 'floods.md',
        icon: 'M1.5 13C5 13 4.5 3 7 3s2.5 10 7.5 10',
        load: () => import('../studies/floods/FloodsScreen.vue'),
      },
      {
        id: 'sizing',
        label: 'Sizing',
        purpose: 'Storage, yield, head and outlets of a new dam',
        page: 'sizing.md',
        icon: 'M2 14h12L10 2.5H7.5V14M2 6h5.5',
        load: () => import('../studies/sizing/SizingScreen.vue'),
      },
      {
        id: 'value',
        label: 'Forecast value',
        purpose: 'What a better forecast would be worth',
        page: 'forecast-value.md',
        icon: 'M3 14V9M8 14V6M13 14V2',
        load: () => import('../studies/forecast-value/ValueScreen.vue'),
      },
    ),
  },
  {
    screens: screens({
      id: 'project',
      label: 'Project',
      purpose: 'Versions, backups, copies, reports and taking from another project',
      page: 'project-file.md',
      icon: 'M2 3.5h4.5L8 5h6v8H2z',
      load: () => import('../workbench/project/ProjectScreen.vue'),
    }),
  },
];

export const SCREENS = SCREEN_GROUPS.flatMap((group) => group.screens);
