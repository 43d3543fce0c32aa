import type { TabularConverter } from '@tabulon/decorators';

/** By its `parse`: a converter that a built-in function made, and how another thread can make it again. */
export const recipes: WeakMap<object, [TabularConverter<unknown>, string, ...unknown[]]> =
  /* @__PURE__ */ new WeakMap();

export function withRecipe<Made extends TabularConverter<unknown>>(
  converter: Made,
  ...recipe: [factory: string, ...unknown[]]
): Made {
  recipes.set(converter.parse, [converter, ...recipe]);
  return converter;
}
