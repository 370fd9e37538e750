import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import hooks from 'eslint-plugin-react-hooks';
import typescript from 'typescript-eslint';

export default defineConfig(globalIgnores(['**/dist', '**/test-results', '**/playwright-report']), js.configs.recommended, {
  files: ['**/*.{ts,tsx}'],
  extends: [typescript.configs.recommendedTypeChecked, typescript.configs.stylistic],
  languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
  rules: { eqeqeq: ['error', 'smart'] },
}, {
  files: ['playground/src/**/*.{ts,tsx}'],
  plugins: { 'react-hooks': hooks },
  rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
}, {
  files: ['*.cjs'],
  languageOptions: { globals: { __dirname: 'readonly', console: 'readonly', process: 'readonly' } },
});
