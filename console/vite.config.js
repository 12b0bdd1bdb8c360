export default {
  build: {
    outDir: '../dist/console',
    emptyOutDir: true,
    // One file, cached for good: a tab left open across an upgrade never asks for a part that is gone.
    chunkSizeWarningLimit: 1000,
    rolldownOptions: { checks: { moduleLevelDirective: false, pluginTimings: false } },
  },
};
