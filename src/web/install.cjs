// Runs `npm ci` unless the installed packages are newer than the lock file.
require('./check-node.cjs');
const { spawnSync } = require('node:child_process');
const { statSync } = require('node:fs');
const { join } = require('node:path');

const changedAt = (file) => statSync(join(__dirname, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  // The build tools are dev dependencies, which NODE_ENV=production would leave out.
  // No package needs its install script, and MUI's would write a telemetry id outside node_modules.
  process.exit(spawnSync('npm ci --include=dev --ignore-scripts', { cwd: __dirname, shell: true, stdio: 'inherit' }).status ?? 1);
}
