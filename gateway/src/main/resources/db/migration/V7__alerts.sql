-- Each alert that a node runs, from the file or the catalog. A change of its state is committed only over the version
-- that was read before its figures were, so of two nodes that see the same thing one reports it.
CREATE TABLE alert_watches (
  id         uuid PRIMARY KEY,
  version    bigint NOT NULL,
  rule       uuid NOT NULL,        -- a digest. A node that has another rule leaves the alert alone, unless its own is newer
  defined_at timestamptz NOT NULL,
  since      timestamptz NOT NULL, -- when this rule was first watched
  seen_at    timestamptz NOT NULL, -- when a node last had it
  error      text
);

-- What is firing, has lately resolved, or has yet to send its first event.
CREATE TABLE alert_subjects (
  alert      uuid NOT NULL REFERENCES alert_watches ON DELETE CASCADE,
  subject    text COLLATE "C" NOT NULL,
  kind       text NOT NULL,
  phase      text NOT NULL,
  since      timestamptz NOT NULL,
  well_since timestamptz,
  relapses   integer NOT NULL,
  openings   bigint NOT NULL, -- running totals of a destination, as last accounted for
  answers    bigint NOT NULL,
  summary    text NOT NULL,
  link       text NOT NULL,
  PRIMARY KEY (alert, subject)
);

CREATE TABLE alert_changes (
  id     uuid PRIMARY KEY,
  number bigint GENERATED ALWAYS AS IDENTITY,
  alert  uuid NOT NULL REFERENCES alert_watches ON DELETE CASCADE,
  notice text NOT NULL -- JSON, as an HTTP channel gets it
);
CREATE INDEX alert_changes_by_alert ON alert_changes (alert, number);

-- One for each change and channel, written with the change.
CREATE TABLE alert_messages (
  id       uuid PRIMARY KEY,
  number   bigint GENERATED ALWAYS AS IDENTITY,
  change   uuid NOT NULL REFERENCES alert_changes ON DELETE CASCADE,
  alert    uuid NOT NULL,
  channel  text COLLATE "C" NOT NULL,
  subject  text COLLATE "C" NOT NULL,
  status   text NOT NULL,
  attempts integer NOT NULL DEFAULT 0,
  sending  boolean NOT NULL DEFAULT false,
  due_at   timestamptz NOT NULL DEFAULT now(), -- while it is being sent, the end of its node's claim
  error    text
);
CREATE INDEX alert_messages_by_change ON alert_messages (change);
CREATE INDEX alert_messages_pending ON alert_messages (alert, channel, subject, number) WHERE status = 'pending';

-- The nodes whose last reload was refused. Each renews its row for as long as that is so.
CREATE TABLE refused_reloads (
  node    uuid PRIMARY KEY,
  at      timestamptz NOT NULL,
  problem text NOT NULL
);
