import { testCodeOf } from './page-code';
import { blocksOf, DATABASE_PAGES, pages } from './pages';

describe.each(pages.filter((page) => !DATABASE_PAGES.includes(page) && blocksOf(page).length > 0))(
  '%s',
  (page) => {
    testCodeOf(page);
  },
);
