-- Up Migration

-- For the overview's charts, which would otherwise read all that an integration has logged to count one day.
create index change_events_by_time on syncline.events (integration_id, created_at)
  where type = 'workflow_data_change';
