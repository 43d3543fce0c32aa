import { invalidOption, refuseOptions } from '../options/settings.js';
import { TITLE_SEARCH } from '../plan/titles.js';
import { planExtras, type ReadingHandler } from './binding.js';

const NAME = 'handlers.object()';

/** The half of `handlers.object()` that reads, apart so that `parse` does not bring the writer into a bundle. */
export function objectReader(columns?: readonly string[]): ReadingHandler<Record<string, string>> {
  return {
    name: NAME,
    openReader(settings) {
      const { header = true } = settings;
      refuseOptions(settings, NAME, 'columns', 'reuse');
      if (header !== true && !columns)
        throw invalidOption(`option header leaves ${NAME} without keys: pass them to it`);
      return {
        header,
        titleSearch: TITLE_SEARCH,
        width: header === true ? undefined : columns!.length,
        bind(found) {
          const named =
            header === true ? found! : { ...found!, names: columns!, namedWidth: columns!.length };
          const [fields, extras] = planExtras(named, [...named.names.keys()], 0);
          return { fields, extras, width: fields.length, read: (cells) => cells.extra() };
        },
      };
    },
  };
}
