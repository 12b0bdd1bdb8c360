export default { build: { outDir: '../dist/console', emptyOutDir: true } };
