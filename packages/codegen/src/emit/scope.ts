import { isPlainName } from './source-text.js';

const RESERVED =
  `abstract any arguments as asserts async await bigint boolean break case catch class const continue
  debugger declare default delete do else enum eval export exports extends false finally for function if implements
  import in infer instanceof interface keyof let module never new null number object of package private protected
  public readonly require return static string super switch symbol this throw true try type typeof undefined unique
  unknown var void while with yield Date Infinity NaN NonNullable Object Promise ReturnType`.split(/\s+/);

/** Words that are reserved for types alone, or only in some places, and make good names for variables. */
const FREE_FOR_VARIABLES = new Set([
  'type',
  'number',
  'string',
  'symbol',
  'object',
  'boolean',
  'abstract',
  'unique',
]);

/** Hands out identifiers that are valid and do not collide. */
export class Scope {
  private readonly taken: Set<string>;

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set([...RESERVED, ...taken]);
  }

  /** Gives an unused identifier that resembles `wish`. */
  claim(wish: string): string {
    const base = identifier(wish);
    let name = base;
    for (let count = 2; this.taken.has(name); count++) name = `${base}${count}`;
    this.taken.add(name);
    return name;
  }

  /** Makes the scope of a function, whose variables may hide none of `visible`. */
  static ofFunction(visible: Iterable<string>): Scope {
    const scope = new Scope(visible);
    for (const word of FREE_FOR_VARIABLES) scope.taken.delete(word);
    return scope;
  }
}

export function upperFirst(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function lowerFirst(text: string): string {
  return text.charAt(0).toLowerCase() + text.slice(1);
}

function identifier(text: string): string {
  if (isPlainName(text)) return text;
  const words = text.match(/[A-Za-z0-9]+/g) ?? [];
  const name = lowerFirst(words.map(upperFirst).join(''));
  return isPlainName(name) ? name : `field${name}`;
}
