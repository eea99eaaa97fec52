/** Set far above real use, so that a mistake or a damaged file is refused at once and not after minutes. */
export const LIMITS = {
  elements: 400,
  rules: 2000,
  parameters: 1000,
  steps: 1_000_000,
  days: 1_000_000,
  tableRows: 2000,
  tableColumns: 1000,
  listItems: 400,
  nameLength: 120,
  formulaLength: 2000,
  formulaNesting: 32,
  /** Steps that a travel time, or a lag or a moving mean of simulated values, may reach back. */
  stepsBack: 3000,
  travelDays: 60,
  units: 60,
} as const;
