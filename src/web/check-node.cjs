// Fails on a Node that Vite, Vitest or ESLint refuses. The range is that of `engines` in package.json.
const [major, minor] = process.versions.node.split('.').map(Number);
if (!(major >= 24 || (major === 22 && minor >= 13) || (major === 20 && minor >= 19))) {
  console.error(`Node.js ${process.versions.node} cannot build the playground. Install Node.js 22.13 or later, or run scripts/setup node.`);
  process.exit(1);
}
