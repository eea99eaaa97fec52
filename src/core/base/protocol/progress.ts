/** Is told what share of some work is done, and may throw to stop it. */
export type OnProgress = (fraction: number) => void;
