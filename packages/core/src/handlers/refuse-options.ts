import { invalidOption, type Settings } from '../options/settings.js';

/** Throws for an option that only a record with members can follow. */
export function refuseOptions(settings: Settings, handler: string, ...names: (keyof Settings)[]): void {
  const given = names.find((name) => settings[name]);
  if (given) throw invalidOption(`option ${given} does not apply to ${handler}`);
}
