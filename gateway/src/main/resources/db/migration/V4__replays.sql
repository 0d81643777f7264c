-- Bulk replays and retries.
CREATE TABLE jobs (
  id          uuid PRIMARY KEY,
  tenant      text COLLATE "C" NOT NULL,
  kind        text NOT NULL,
  request     text NOT NULL, -- JSON. Not jsonb, which refuses a NUL in a filter
  per_second  integer NOT NULL,
  status      text NOT NULL DEFAULT 'running',
  lease       bigint, -- of the node that is taking a turn
  due_at      timestamptz NOT NULL DEFAULT now(),
  counted     boolean NOT NULL DEFAULT false,
  total       bigint NOT NULL DEFAULT 0,
  position    uuid,
  replayed    bigint NOT NULL DEFAULT 0,
  skipped     bigint NOT NULL DEFAULT 0,
  failed      bigint NOT NULL DEFAULT 0,
  error       text,
  waiting     text,
  finished_at timestamptz
);
CREATE INDEX jobs_running ON jobs (tenant) WHERE status = 'running';

-- Deliveries that were cancelled while a node held them in memory, until that node has heard.
CREATE TABLE recalls (id uuid NOT NULL, lease bigint NOT NULL, tenant text NOT NULL, bridge text NOT NULL, destination text NOT NULL);

-- Erased events that may still have an attempt under way, whose record must be scrubbed when it comes.
CREATE TABLE erasures (event_id uuid PRIMARY KEY, watch_until timestamptz NOT NULL);
