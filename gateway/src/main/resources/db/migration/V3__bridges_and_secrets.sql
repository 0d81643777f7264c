-- What tenants configure by the API: bridges, transformations, secrets and globals. Each node holds all of it in memory.
CREATE TABLE catalog (
  tenant     text COLLATE "C" NOT NULL,
  kind       text COLLATE "C" NOT NULL,
  name       text COLLATE "C" NOT NULL,
  revision   uuid NOT NULL, -- new at each write; random, so that a restored database cannot repeat one
  document   text NOT NULL, -- JSON, as the API shows it. Not jsonb, which reorders keys
  sealed     text,          -- JSON with the credentials, encrypted under secrets_key; null when there are none
  created_at timestamptz NOT NULL,
  updated_at timestamptz NOT NULL,
  PRIMARY KEY (tenant, kind, name)
);

-- The one row that nodes poll, and that writers lock. A trigger moves it, so that no way of changing the catalog is missed.
CREATE TABLE catalog_version (version uuid NOT NULL);
INSERT INTO catalog_version VALUES (gen_random_uuid());

CREATE FUNCTION move_catalog_version() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  UPDATE catalog_version SET version = gen_random_uuid();
  RETURN NULL;
END
$$;
CREATE TRIGGER move_catalog_version BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON catalog
  FOR EACH STATEMENT EXECUTE FUNCTION move_catalog_version();

-- Deleted bridges whose pending deliveries are still to be cancelled.
CREATE TABLE bridge_removals (
  tenant     text COLLATE "C" NOT NULL,
  bridge     text COLLATE "C" NOT NULL,
  removed_at timestamptz NOT NULL DEFAULT now(),
  PRIMARY KEY (tenant, bridge)
);

-- Encrypted by the node that started last, so that the next can tell whether it has the same secrets_key.
ALTER TABLE installation ADD key_check text;
