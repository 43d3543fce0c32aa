/**
 * The types of `Symbol.dispose` and `Symbol.asyncDispose`, where the user's `lib` has them. Naming the symbols
 * directly would fail to compile where it does not.
 */
export type DisposeSymbol = SymbolConstructor extends { readonly dispose: infer S extends symbol }
  ? S
  : never;
export type AsyncDisposeSymbol = SymbolConstructor extends { readonly asyncDispose: infer S extends symbol }
  ? S
  : never;

/** Works with `using` and `await using`. */
export type Usable = Record<DisposeSymbol, () => void> & Record<AsyncDisposeSymbol, () => Promise<void>>;

/** Makes an object work with `using` and `await using`. The fallbacks are the symbols that compilers use. */
export function makeUsable(target: { closeSync(): void; close(): Promise<void> }): void {
  Object.defineProperties(target, {
    [Symbol.dispose ?? Symbol.for('Symbol.dispose')]: { value: () => target.closeSync() },
    [Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose')]: { value: () => target.close() },
  });
}
