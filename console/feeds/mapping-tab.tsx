import type { ColumnMapping } from '../../core/unified/columns/mapping.js';
import { useIntegration } from '../integration/state.js';
import { Notice } from '../parts/notice.js';
import { useDraft } from '../settings/use-draft.js';
import { MappingEditor } from './mapping-editor.js';

export function MappingTab() {
  const { id, settings, revision, last_run: run } = useIntegration();
  const draft = useDraft();
  async function save(mapping: ColumnMapping) {
    await draft.save({ settings: { mapping } });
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
        version={[run?.finished_at, revision]}
        onEdit={() => draft.edit({})}
        submit="Save the mapping"
        onSave={save}
      />
    </>
  );
}
