import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { reporters: ['default', 'junit'], outputFile: '../../../artifacts/test-results/client.xml', unstubEnvs: true },
});
