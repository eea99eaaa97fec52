/** What one side of a table measures, in the file's own words: "ELEV" in "FEET". Either may be empty. */
interface Measured {
  readonly label: string;
  readonly unit: string;
}

/** A table that is no time series, as a format that describes its own data gives it: curves over one argument. */
export interface FoundTable {
  /** By which the user picks it, such as its path. */
  readonly name: string;
  readonly argument: Measured & { readonly values: ArrayLike<number> };
  readonly result: Measured;
  /** Each has a value for every argument, or NaN. Where the labels are numbers, the curves make a two-way table. */
  readonly curves: readonly { readonly label: string; readonly values: ArrayLike<number> }[];
}
