import { describeWarning, type Warning } from '../../core/base/errors.ts';

/** The warnings of everything that a command has used, so that no command can leave one out. */
export interface WarningLog {
  /** Keeps the warnings of a call's result, if it has any. */
  collect(result: unknown): void;
  /** Keeps these, and shows them at once. */
  show(warnings: readonly Warning[]): void;
  list(): string[];
  /** The document, with those warnings added that it does not hold. */
  addTo(document: object): object;
  /** Shows those that have been neither shown nor written in the text. */
  showRest(text: string): void;
}

function listedWarnings(result: unknown): readonly Warning[] {
  const hasList = typeof result === 'object' && result !== null && 'warnings' in result;
  return hasList && Array.isArray(result.warnings) ? (result.warnings as Warning[]) : [];
}

/** A command may have put a scenario's name before a warning. */
const isAmong = (lines: readonly string[], warning: string): boolean => lines.some((line) => line.endsWith(warning));

export function createWarningLog(write: (line: string) => void): WarningLog {
  const kept = new Set<string>();
  const shown: string[] = [];

  function show(warnings: readonly Warning[]): void {
    for (const warning of warnings.map(describeWarning)) {
      kept.add(warning);
      if (shown.includes(warning)) continue;
      shown.push(warning);
      write(`Warning: ${warning}`);
    }
  }

  return {
    show,
    list: () => [...kept],
    collect(result) {
      for (const warning of listedWarnings(result)) kept.add(describeWarning(warning));
    },
    addTo(document) {
      const own = listedWarnings(document);
      const lines = own.map(describeWarning);
      const missing = [...kept].filter((warning) => !isAmong(lines, warning));
      return missing.length > 0 ? { ...document, warnings: [...own, ...missing] } : document;
    },
    showRest: (text) => show([...kept].filter((warning) => !isAmong(shown, warning) && !text.includes(warning))),
  };
}
