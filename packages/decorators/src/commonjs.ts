// Runs first in the CommonJS build, and is no part of the ES modules. See ./reflection.ts.
import type { reflection } from './reflection.js';

declare const require: (name: string) => unknown;

const host = Reflect as typeof reflection;

host.metadata ??= (key, value) => {
  // It puts its own `metadata` in place of this one.
  require('reflect-metadata/lite');
  return (target, member) => host.defineMetadata!(key, value, target, member);
};
