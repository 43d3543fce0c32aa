import { rmSync } from 'node:fs';
import { allBlocksOf, repository } from '../docs/pages';
import { Project } from './project';

// A git URL gives the last commit, so changes to the packages count once they are committed.
test('the README works word for word in an empty folder', () => {
  const project = new Project();
  rmSync(project.path('package.json'));
  let owed: string[] = [];
  let shown = 0;
  for (const { language, code, path, promised } of allBlocksOf('README.md')) {
    if (language === 'sh') {
      const output = project.run('sh', '-ec', code.replace('/path/to/tabulon', repository));
      expect(output.split('\n')).toEqual(expect.arrayContaining(owed));
      shown += owed.length;
      owed = [];
    } else {
      expect(path).toBeDefined();
      project.write({ [path!]: code });
      owed.push(...promised);
    }
  }
  expect(owed).toEqual([]);
  expect(shown).toBeGreaterThan(2);
});
