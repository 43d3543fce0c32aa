import { TypeChoice } from './choose-types.js';
import type { ColumnSurvey } from './column-survey.js';
import type { FileSurvey } from './file-survey.js';
import type { InferredClass, MemberType } from './inferred-class.js';
import { memberKeys } from './names.js';

const isText = ({ type, converter }: MemberType): boolean => type === 'string' && !converter;

/** Whether the first row is more like the others than like names: a number or a date above each column of such. */
function looksLikeData(headers: readonly string[], types: readonly MemberType[]): boolean {
  const typed = headers.filter((_, column) => /^(?:number|bigint|Date)$/.test(types[column]?.type));
  return typed.length > 0 && typed.every((name) => /^[\d\s.,:/+TZ-]+$/.test(name) && /\d/.test(name));
}

/** Turns what a file has shown into a class that reads it. */
export function describeClass(name: string, survey: FileSurvey): InferredClass {
  const { options, headers, rowCount } = survey;
  const names = survey.columns.map((_, column) => headers?.[column].trim() ?? '');
  // The nameless, empty columns that trailing delimiters make need no member, where names bind the others.
  let width = names.length;
  const isUnused = ({ hasValue, nulls }: ColumnSurvey): boolean => !hasValue && !nulls.size;
  while (width > 1 && !names[width - 1] && isUnused(survey.columns[width - 1])) width--;
  const byName = !!headers && new Set(['', ...names.slice(0, width)]).size > width;
  const columns = byName ? survey.columns.slice(0, width) : survey.columns;

  const choice = new TypeChoice(columns, options.locale);
  const types = columns.map((column) => choice.typeOf(column));
  const nullValues = options.nullValues ?? [
    ...new Set(columns.flatMap(({ nulls }, column) => (isText(types[column]) ? [] : [...nulls]))),
  ];
  const dialectNull = options.quote === null && options.escape === '\\' ? '\\N' : undefined;
  const isNullable = ({ hasBlank, hasBareEmpty, nulls }: ColumnSurvey, type: MemberType): boolean => {
    if (!isText(type)) return hasBlank || nulls.size > 0;
    if (options.nullValues) return hasBareEmpty || nulls.size > 0;
    // NA may be Namibia. In a string that cannot be null, a reader keeps it.
    const mayBeText = nullValues.some((text) => text !== dialectNull && nulls.has(text));
    return !mayBeText && (hasBareEmpty || (!!dialectNull && nulls.has(dialectNull)));
  };

  // Quotes mean nothing around a number or a plain date, but elsewhere they would make a null value text.
  const quotedNulls = columns.some(
    ({ hasQuotedNull }, column) =>
      hasQuotedNull &&
      (isText(types[column])
        ? !!options.nullValues
        : /Pattern|booleanOf/.test(types[column].converter ?? '')),
  );

  const keys = memberKeys(names);
  const members = columns.map((column, index) => {
    const isOwnName = names[index] && names.indexOf(names[index]) === index;
    return {
      ...types[index],
      key: keys[index],
      name: isOwnName && names[index] !== keys[index] ? names[index] : undefined,
      nullable: isNullable(column, types[index]),
    };
  });

  const notes = [...survey.notes];
  if (headers && !byName) notes.push('Columns are bound by order, as some names are empty or repeated.');
  if (headers && looksLikeData(headers, types))
    notes.push('If the first row is data, infer with --no-header.');
  if (!rowCount) notes.push('The file has no rows, so every member is a string.');
  return {
    name,
    members,
    rowCount,
    notes,
    options: {
      ...options,
      ...(headers && !byName && { header: 'skip' }),
      ...(choice.locale && { locale: choice.locale }),
      ...(nullValues.length > 0 && { nullValues }),
      ...(quotedNulls && { quotedNulls }),
    },
  };
}
