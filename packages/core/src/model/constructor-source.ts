// No type says in which order two parameters of one type stand. The text of the constructor does, without being run.

/** A constructor, as the compiler and the minifier left it. */
export interface ConstructorSource {
  /** The tokens of each parameter. */
  readonly parameters: readonly (readonly string[])[];
  /** The tokens of the body, joined by spaces. */
  readonly body: string;
  /** Whether it starts an indented line, as it does not in minified code. */
  readonly isIndented: boolean;
}

const COMMENT = /\/\*[^]*?\*\/|\/\/.*/;
const TEXT = /"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'|`(?:\\[^]|[^`\\])*`/;
const PATTERN = /\/(?<=(?:[=(,:!&|?;{[>]|return)\s*\/)(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+\//;

function tokensOf(source: string): string[] {
  const token = new RegExp(
    `(${COMMENT.source})|${TEXT.source}|${PATTERN.source}|[\\w$\\x80-\\uffff]+|\\S`,
    'g',
  );
  return [...source.matchAll(token)].filter(([, comment]) => !comment).map(([text]) => text);
}

/** How many brackets are around each token. A bracket is not within itself. */
function depthsOf(tokens: readonly string[]): number[] {
  let depth = 0;
  return tokens.map((token) => {
    if (/^[([{]$/.test(token)) return depth++;
    return /^[)\]}]$/.test(token) ? --depth : depth;
  });
}

/** Finds the constructor that takes a class's arguments: its own, or the one that they are passed on to. */
export function constructorSource(type: unknown): ConstructorSource | undefined {
  if (typeof type !== 'function') return undefined;
  const source = Function.prototype.toString.call(type);
  const tokens = tokensOf(source);
  const depths = depthsOf(tokens);
  if (depths.at(-1) !== 0) return undefined;

  const isClass = tokens[0] === 'class';
  const opensConstructor = (token: string, at: number): boolean =>
    token === '(' && depths[at] === 1 && tokens[at - 1] === 'constructor' && tokens[at - 2] !== '.';
  const open = isClass ? tokens.findIndex(opensConstructor) : tokens.indexOf('(');
  if (open < 0) return type.length ? undefined : constructorSource(Object.getPrototypeOf(type));

  const close = depths.indexOf(depths[open], open + 1);
  const body = tokens.slice(close + 1, depths.indexOf(depths[open], close + 2) + 1).join(' ');
  if (/^[.)]$/.test(tokens[open + 1])) {
    return body.includes('super ( . . .') ? constructorSource(Object.getPrototypeOf(type)) : undefined;
  }
  const parameters: string[][] = [[]];
  for (let at = open + 1; at < close; at++) {
    if (tokens[at] === ',' && depths[at] === depths[open] + 1) parameters.push([]);
    else parameters.at(-1)!.push(tokens[at]);
  }
  return { parameters, body, isIndented: /^[ \t]+constructor\(/m.test(source) };
}
