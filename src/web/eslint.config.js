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
  files: ['{client,playground}/**/*.{ts,tsx}'],
  rules: {
    'no-restricted-imports': ['error', {
      patterns: [{
        group: ['ag-grid-enterprise', '@mui/x-data-grid-pro', '@mui/x-data-grid-premium'],
        message: 'The paid grids are for the tests in twins, and must not be shipped.',
      }],
    }],
  },
}, {
  files: ['*.cjs'],
  languageOptions: { globals: { __dirname: 'readonly', console: 'readonly', process: 'readonly' } },
});
