export { file, type FileOptions, type TabularFile } from './file.js';
