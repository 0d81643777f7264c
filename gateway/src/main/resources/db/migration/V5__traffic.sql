-- Running totals of all nodes, for each source (destination '') and each destination.
-- The bridge '' holds a tenant's sums: of its sources, and as destination '*' of its destinations.
CREATE TABLE traffic_totals (
  at             timestamptz NOT NULL, -- of the last addition
  at_before      timestamptz NOT NULL, -- and of the one before it
  backlog        bigint NOT NULL,
  backlog_before bigint NOT NULL,
  last_event_at  timestamptz,
  tenant         text COLLATE "C" NOT NULL,
  bridge         text COLLATE "C" NOT NULL,
  destination    text COLLATE "C" NOT NULL,
  counts         bigint[] NOT NULL, -- a latency histogram, then the counters
  PRIMARY KEY (tenant, bridge, destination)
) WITH (fillfactor = 40);

-- What a total stood at before its first addition in each ten seconds. So the count for any window is a total less
-- one mark. A mark that is also the first of a longer period is kept for longer.
CREATE TABLE traffic_marks (
  at          timestamptz NOT NULL,
  backlog     bigint NOT NULL,
  period      integer NOT NULL, -- in seconds: the longest of which it is the first
  tenant      text COLLATE "C" NOT NULL,
  bridge      text COLLATE "C" NOT NULL,
  destination text COLLATE "C" NOT NULL,
  counts      bigint[] NOT NULL,
  PRIMARY KEY (tenant, bridge, destination, at)
);
CREATE INDEX traffic_marks_by_age ON traffic_marks (period, at);
SELECT sample_lightly('traffic_totals'), sample_lightly('traffic_marks');

-- Each node's last report, with its breakers that are not closed.
CREATE TABLE node_reports (
  node         uuid PRIMARY KEY,
  number       bigint NOT NULL, -- so that a report which is sent twice counts once
  at           timestamptz NOT NULL,
  tenants      text[] NOT NULL,
  bridges      text[] NOT NULL,
  destinations text[] NOT NULL,
  states       text[] NOT NULL
);

-- The latest reset of each breaker, which every node looks for.
CREATE TABLE breaker_resets (
  id          uuid NOT NULL,
  at          timestamptz NOT NULL,
  tenant      text COLLATE "C" NOT NULL,
  bridge      text COLLATE "C" NOT NULL,
  destination text COLLATE "C" NOT NULL,
  PRIMARY KEY (tenant, bridge, destination)
);
CREATE INDEX breaker_resets_by_time ON breaker_resets (at);

-- A copy of one event for each bridge, which outlives retention. All from event_id on is null while it is awaited.
CREATE TABLE samples (
  tenant   text COLLATE "C" NOT NULL,
  bridge   text COLLATE "C" NOT NULL,
  after    uuid NOT NULL, -- the first verified event past this id is taken
  event_id uuid,
  size     integer,
  method   text,
  path     text,
  query    text,
  headers  bytea,
  body     bytea,
  PRIMARY KEY (tenant, bridge)
);
CREATE INDEX samples_by_event ON samples (event_id);
