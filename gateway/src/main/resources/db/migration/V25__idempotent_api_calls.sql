-- API calls that had an Idempotency-Key. Neither it nor the caller's API key is stored, and it takes both to read the reply.
CREATE TABLE idempotent_calls (
  tenant      text COLLATE "C" NOT NULL,
  key_hash    text COLLATE "C" NOT NULL,
  fingerprint text NOT NULL,
  started_at  timestamptz NOT NULL DEFAULT now(),
  outcome     text, -- succeeded or unknown; null while it runs, and if it was cut off
  reply       text,
  PRIMARY KEY (tenant, key_hash)
);
CREATE INDEX idempotent_calls_by_age ON idempotent_calls (started_at);
