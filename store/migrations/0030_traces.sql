-- The span that logged an event, so that its delivery joins that trace. Null unless tracing is on.
alter table syncline.events add traceparent text;
