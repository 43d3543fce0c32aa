import { tabulon } from '@tabulon/codegen/plugin';

export default { base: './', plugins: [tabulon.vite()] };
