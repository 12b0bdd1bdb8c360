import type { ColumnMapping } from '../../core/unified/columns/mapping.js';
import { path, request } from '../api/request.js';
import { useIntegration } from '../integration/state.js';
import { Notice } from '../parts/notice.js';
import { MappingEditor } from './mapping-editor.js';

export function MappingTab() {
  const { id, settings, last_run: run } = useIntegration();
  async function save(mapping: ColumnMapping) {
    await request('PATCH', path`/v1/integrations/${id}`, { settings: { mapping } });
    return 'Saved. The list is being rebuilt.';
  }
  return (
    <>
      {!settings.mapping && (
        <Notice
          tone="quiet"
          reason="This is suggested by the headers. Save it to serve the rows in the unified API."
        />
      )}
      <MappingEditor
        id={id}
        version={run?.finished_at}
        canChooseList
        submit="Save the mapping"
        onSave={save}
      />
    </>
  );
}
