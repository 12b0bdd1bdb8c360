import { collectDefaultMetrics, Gauge, Registry } from 'prom-client';
import { readDigests } from '../../store/reports/digests.js';
import { MEASURES, readMeasure } from '../../store/reports/measures.js';
import type { App, ServerDependencies } from '../dependencies.js';

export function metricRoutes(app: App, { db, metrics: ofProcess, workerMetrics }: ServerDependencies): void {
  collectDefaultMetrics({ register: ofProcess });

  // A registry for each scrape, so that two at once do not mix and what was removed is gone.
  async function ofDatabase(): Promise<string> {
    const registry = new Registry();
    const digests = await readDigests(db);
    for (const measure of MEASURES) {
      const rows = await readMeasure(db, measure, digests);
      if (!rows[0]) continue;
      const labelNames = Object.keys(rows[0]).filter((column) => column !== 'value');
      const gauge = new Gauge({ name: measure.name, help: measure.help, labelNames, registers: [registry] });
      for (const { value, ...labels } of rows) gauge.set(labels, Number(value));
    }
    return registry.metrics();
  }

  app.get(
    '/metrics',
    { config: { scope: 'metrics' }, schema: { tags: ['Health'], summary: "Metrics in Prometheus's format" } },
    async (_request, reply) => {
      const parts = await Promise.all([ofDatabase(), ofProcess.metrics(), workerMetrics?.() ?? '']);
      return reply.type(ofProcess.contentType).send(Buffer.from(parts.join('\n')));
    },
  );
}
