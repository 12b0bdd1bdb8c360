import { Route, Routes } from 'react-router';
import { AllChangesPage, ChangesTab } from './changes/changes.js';
import { EndpointPage } from './endpoints/endpoint-page.js';
import { EndpointsPage } from './endpoints/endpoints-page.js';
import { IntegrationPage } from './integration/integration-page.js';
import { RunsTab } from './integration/runs-tab.js';
import { OverviewPage } from './overview/overview-page.js';
import { Empty } from './parts/loaded.js';
import { HeldTab } from './records/held-tab.js';
import { RecordsTab } from './records/records-tab.js';
import { SettingsTab } from './settings/settings-tab.js';
import { Shell } from './shell/shell.js';

export function Pages() {
  return (
    <Routes>
      <Route element={<Shell />}>
        <Route index element={<OverviewPage />} />
        <Route path="changes" element={<AllChangesPage />} />
        <Route path="integrations/:id" element={<IntegrationPage />}>
          <Route index element={<RunsTab />} />
          <Route path="changes" element={<ChangesTab />} />
          <Route path="records" element={<RecordsTab />} />
          <Route path="held" element={<HeldTab />} />
          <Route path="settings" element={<SettingsTab />} />
        </Route>
        <Route path="endpoints" element={<EndpointsPage />} />
        <Route path="endpoints/:id" element={<EndpointPage />} />
        <Route path="*" element={<Empty title="There is no such page" hint="Choose a section above." />} />
      </Route>
    </Routes>
  );
}
