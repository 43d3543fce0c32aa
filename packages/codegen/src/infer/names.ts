const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

/** Words that cannot name a class, and names that the printed or the generated module needs for itself. */
const TAKEN = new Set(
  `Converter FieldName TabularRecord converters Array Date Error Object Promise Record String Symbol TypeError
  any arguments await bigint boolean break case catch class const continue debugger default delete do else enum eval
  export exports extends false finally for function if implements import in instanceof interface let never new null
  number object package private protected public require return static string super switch symbol this throw true try
  typeof undefined unknown var void while with yield`.split(/\s+/),
);

const capitalize = (word: string): string => word.replace(/^./u, (first) => first.toUpperCase());

function wordsOf(text: string): string[] {
  return text
    .normalize('NFKC')
    .replaceAll('%', ' percent ')
    .replaceAll('#', ' number ')
    .replace(/(?<=\p{L})['’](?=\p{L})/gu, '')
    .split(/[^\p{ID_Continue}]+|[_\p{Cf}\p{Po}]+|(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u)
    .filter(Boolean)
    .slice(0, 12)
    .map((word) => word.toLowerCase());
}

export function isClassName(name: string): boolean {
  return IDENTIFIER.test(name) && !TAKEN.has(name);
}

/** Names a class after its file: `data/sales-2024.csv.gz` gives `Sales2024`. */
export function classNameFor(path: string): string {
  const stem = path.replace(/^.*[\\/]/s, '').replace(/(?:\.\w{1,4})?(?:\.gz)?$/i, '');
  const name = wordsOf(stem).map(capitalize).join('');
  if (!IDENTIFIER.test(name)) return `Row${name}`;
  return isClassName(name) && !(name in globalThis) ? name : `${name}Row`;
}

/** Gives each column a member name of its own, in camel case, that is not the header of another column. */
export function memberKeys(headers: readonly string[]): string[] {
  const taken = new Set(headers);
  const used = new Set<string>();
  const counts = new Map<string, number>();
  return headers.map((header, column) => {
    const [first = '', ...rest] = wordsOf(header);
    let base = first + rest.map(capitalize).join('');
    if (!IDENTIFIER.test(base)) base = `column${base || column + 1}`;
    if (base in Object.prototype) base += 'Value';

    let key = base;
    while (used.has(key) || (key !== header && taken.has(key))) {
      counts.set(base, (counts.get(base) ?? 1) + 1);
      key = `${base}${/\d$/.test(base) ? '_' : ''}${counts.get(base)}`;
    }
    used.add(key);
    return key;
  });
}
