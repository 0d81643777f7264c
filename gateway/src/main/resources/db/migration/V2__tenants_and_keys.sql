-- A deleted tenant keeps its row, so that no later one takes its name and finds its history.
CREATE TABLE tenants (
  name       text COLLATE "C" PRIMARY KEY,
  created_at timestamptz NOT NULL DEFAULT now(),
  deleted_at timestamptz
);
INSERT INTO tenants (name) VALUES ('default');

CREATE TABLE api_keys (
  id           uuid PRIMARY KEY,
  hash         text COLLATE "C" NOT NULL UNIQUE, -- SHA-256; a key is random, so a slow hash would add nothing
  tenant       text COLLATE "C" NOT NULL REFERENCES tenants,
  role         text NOT NULL,
  name         text,
  prefix       text NOT NULL,
  last_used_at timestamptz
);
CREATE INDEX api_keys_by_tenant ON api_keys (tenant, id);

-- Sign-in codes, and the sessions that they were exchanged for. Each acts for the key that made it.
CREATE TABLE sessions (
  hash        text COLLATE "C" PRIMARY KEY,
  key_id      uuid REFERENCES api_keys ON DELETE CASCADE,
  admin_proof text, -- in place of key_id: a digest of the admin key, salted with the code or the session's key
  is_code     boolean NOT NULL,
  expires_at  timestamptz NOT NULL,
  CHECK ((key_id IS NULL) <> (admin_proof IS NULL))
);
CREATE INDEX sessions_by_key ON sessions (key_id);

CREATE TABLE audit_log (
  id             uuid PRIMARY KEY,
  tenant         text COLLATE "C", -- null when the change was to the gateway as a whole
  actor          text COLLATE "C" NOT NULL,
  actor_name     text NOT NULL,
  action         text NOT NULL,
  target         text NOT NULL,
  client_address text NOT NULL
);
CREATE INDEX audit_log_by_tenant ON audit_log (tenant, id);
CREATE INDEX audit_log_by_actor ON audit_log (actor, id);
