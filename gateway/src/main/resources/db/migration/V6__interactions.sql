-- Whoever writes a tenant's interactions, counts or terms holds its row here, so writers never cross.
CREATE TABLE interaction_counters (
  tenant      text COLLATE "C" PRIMARY KEY,
  last_number bigint NOT NULL DEFAULT 0
) WITH (fillfactor = 20);

-- Resource types, actions and origins. A mnemonic never changes, so other tables hold it and recording needs no ids.
CREATE TABLE interaction_terms (
  id             uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  created_at     timestamptz NOT NULL DEFAULT now(),
  tenant         text COLLATE "C" NOT NULL,
  kind           text COLLATE "C" NOT NULL, -- resource_type, action or origin
  mnemonic       text COLLATE "C" NOT NULL,
  icon           text,
  font_color_hex text,
  bg_color_hex   text,
  UNIQUE (tenant, kind, mnemonic)
);

CREATE TABLE interactions (
  id                 uuid NOT NULL UNIQUE,
  key_hash           uuid,
  number             bigint NOT NULL,
  created_at         timestamptz NOT NULL,
  occurred_at        timestamptz NOT NULL, -- the timestamp that was given, or else created_at
  size               integer NOT NULL, -- of data and external_response, as text
  timestamp_given    boolean NOT NULL,
  tenant             text COLLATE "C" NOT NULL,
  resource_type      text COLLATE "C" NOT NULL,
  action             text COLLATE "C" NOT NULL,
  origin             text COLLATE "C" NOT NULL,
  resource_id        text COLLATE "C" NOT NULL,
  uow_id             text COLLATE "C" NOT NULL,
  user_id            text COLLATE "C",
  session_id         text COLLATE "C",
  external_reference text COLLATE "C",
  data               jsonb NOT NULL,
  external_response  jsonb,
  PRIMARY KEY (tenant, number)
);
CREATE UNIQUE INDEX interactions_by_key ON interactions (key_hash) WHERE key_hash IS NOT NULL;
CREATE INDEX interactions_by_time ON interactions (tenant, occurred_at, number);
-- These begin with what is sought and not with the tenant, so that no plan takes them for a search by tenant alone.
CREATE INDEX interactions_by_terms ON interactions (resource_type, action, origin, tenant, occurred_at, number);
CREATE INDEX interactions_by_resource ON interactions (resource_id, tenant, occurred_at, number);
CREATE INDEX interactions_by_uow ON interactions (uow_id, tenant, occurred_at, number);
CREATE INDEX interactions_by_user ON interactions (user_id, tenant, occurred_at, number) WHERE user_id IS NOT NULL;
CREATE INDEX interactions_by_reference ON interactions (external_reference, tenant) WHERE external_reference IS NOT NULL;

-- How many there are in each quarter of an hour, hour and UTC day. It changes in the transaction that changes them.
CREATE TABLE interaction_counts (
  starts_at     timestamptz NOT NULL,
  count         bigint NOT NULL,
  minutes       integer NOT NULL, -- 15, 60 or 1440
  tenant        text COLLATE "C" NOT NULL,
  resource_type text COLLATE "C" NOT NULL,
  action        text COLLATE "C" NOT NULL,
  origin        text COLLATE "C" NOT NULL,
  PRIMARY KEY (tenant, minutes, starts_at, resource_type, action, origin)
) WITH (fillfactor = 70);

CREATE TABLE interaction_metrics (
  id            uuid PRIMARY KEY,
  created_at    timestamptz NOT NULL DEFAULT now(),
  updated_at    timestamptz NOT NULL DEFAULT now(),
  enabled       boolean NOT NULL,
  tenant        text COLLATE "C" NOT NULL,
  name          text COLLATE "C" NOT NULL,
  description   text,
  type          text NOT NULL,
  resource_type text COLLATE "C",
  action        text COLLATE "C",
  origin        text COLLATE "C",
  field         text,
  time_window   text,
  filters       text NOT NULL, -- JSON
  group_by      text[] NOT NULL,
  UNIQUE (tenant, name)
);

CREATE FUNCTION interaction_periods(moment timestamptz) RETURNS TABLE (minutes integer, starts_at timestamptz)
LANGUAGE sql IMMUTABLE AS $$
  VALUES (15, date_bin('15 minutes', moment, '1970-01-01Z')), (60, date_bin('1 hour', moment, '1970-01-01Z')),
         (1440, date_bin('24 hours', moment, '1970-01-01Z'))
$$;

-- Gives the tenant's last number. Statements after it see all that the writer before has committed.
CREATE FUNCTION lock_interactions(of_tenant text) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
  latest bigint;
BEGIN
  LOOP
    SELECT last_number INTO latest FROM interaction_counters WHERE tenant = of_tenant FOR UPDATE;
    EXIT WHEN FOUND;
    INSERT INTO interaction_counters (tenant) VALUES (of_tenant) ON CONFLICT DO NOTHING;
  END LOOP;
  RETURN latest;
END $$;

-- Says whether the term is new.
CREATE FUNCTION add_interaction_term(of_tenant text, of_kind text, named text) RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
  PERFORM lock_interactions(of_tenant);
  INSERT INTO interaction_terms (tenant, kind, mnemonic) VALUES (of_tenant, of_kind, named) ON CONFLICT DO NOTHING;
  IF NOT FOUND THEN
    RETURN false;
  END IF;
  IF (SELECT count(*) FROM interaction_terms WHERE tenant = of_tenant AND kind = of_kind) > 1000 THEN
    RAISE 'cannot add "%": a tenant may have 1000', named USING ERRCODE = 'program_limit_exceeded', COLUMN = of_kind;
  END IF;
  RETURN true;
END $$;

-- A batch in one round trip. It is a function because repeats must be sought after the lock is won, and a single
-- statement would look with the snapshot from before its wait. Gives each repeat's id, and the id of the first.
CREATE FUNCTION record_interactions(
  of_tenant text, ids uuid[], key_hashes uuid[], timestamps bigint[], sizes integer[], resource_types text[],
  actions text[], origins text[], resource_ids text[], uow_ids text[], user_ids text[], session_ids text[],
  external_references text[], documents text[], external_responses text[]
) RETURNS TABLE (repeat_id uuid, first_id uuid) LANGUAGE plpgsql AS $$
DECLARE
  latest bigint := lock_interactions(of_tenant);
  moment timestamptz := date_trunc('milliseconds', clock_timestamp());
BEGIN
  PERFORM add_interaction_term(of_tenant, used.kind, used.mnemonic)
  FROM (SELECT 'resource_type', unnest(resource_types) UNION SELECT 'action', unnest(actions)
        UNION SELECT 'origin', unnest(origins)) used (kind, mnemonic)
  WHERE (SELECT t.id FROM interaction_terms t
         WHERE t.tenant = of_tenant AND t.kind = used.kind AND t.mnemonic = used.mnemonic) IS NULL;

  RETURN QUERY
  WITH given AS MATERIALIZED (
    SELECT g.*, (SELECT i.id FROM interactions i WHERE i.key_hash = g.key_hash) AS known
    FROM unnest(ids, key_hashes, timestamps, sizes, resource_types, actions, origins, resource_ids, uow_ids, user_ids,
                session_ids, external_references, documents, external_responses) WITH ORDINALITY
      AS g (id, key_hash, millis, size, resource_type, action, origin, resource_id, uow_id, user_id, session_id,
            external_reference, data, external_response, place)
  ), added AS (
    INSERT INTO interactions
    SELECT id, key_hash, latest + row_number() OVER (ORDER BY place), moment,
           coalesce(to_timestamp(millis / 1000) + millis % 1000 * interval '1 millisecond', moment), size,
           millis IS NOT NULL, of_tenant, resource_type, action, origin, resource_id, uow_id, user_id, session_id,
           external_reference, data::jsonb, external_response::jsonb
    FROM given WHERE known IS NULL
    RETURNING occurred_at, resource_type, action, origin
  ), counted AS (
    INSERT INTO interaction_counts AS c
    SELECT p.starts_at, count(*), p.minutes, of_tenant, resource_type, action, origin
    FROM added, interaction_periods(occurred_at) p GROUP BY p.minutes, p.starts_at, resource_type, action, origin
    ON CONFLICT ON CONSTRAINT interaction_counts_pkey DO UPDATE SET count = c.count + excluded.count
  ), numbered AS (
    UPDATE interaction_counters SET last_number = latest + (SELECT count(*) FROM added) WHERE tenant = of_tenant
  )
  SELECT id, known FROM given WHERE known IS NOT NULL;
END $$;

CREATE FUNCTION adjust_interaction_counts(of_tenant text, changes interaction_counts[]) RETURNS void
LANGUAGE plpgsql AS $$
BEGIN
  PERFORM lock_interactions(of_tenant);
  INSERT INTO interaction_counts AS c SELECT * FROM unnest(changes)
  ON CONFLICT ON CONSTRAINT interaction_counts_pkey DO UPDATE SET count = c.count + excluded.count;
  DELETE FROM interaction_counts c USING unnest(changes) d
  WHERE (c.tenant, c.minutes, c.starts_at, c.resource_type, c.action, c.origin, c.count)
      = (of_tenant, d.minutes, d.starts_at, d.resource_type, d.action, d.origin, 0);
END $$;

-- Removes from the lowest numbers up, so that what is left has no gaps.
CREATE FUNCTION expire_interactions(of_tenant text, cutoff timestamptz, most integer) RETURNS integer
LANGUAGE plpgsql AS $$
DECLARE
  lowest bigint;
  highest bigint;
  changes interaction_counts[];
  removed integer;
BEGIN
  PERFORM lock_interactions(of_tenant);
  SELECT min(number), coalesce(min(number) FILTER (WHERE created_at >= cutoff) - 1, max(number)) INTO lowest, highest
  FROM (SELECT number, created_at FROM interactions WHERE tenant = of_tenant ORDER BY number LIMIT most) oldest;
  WITH gone AS (
    DELETE FROM interactions WHERE tenant = of_tenant AND number BETWEEN lowest AND highest
    RETURNING occurred_at, resource_type, action, origin
  )
  SELECT array_agg(change::interaction_counts), (SELECT count(*) FROM gone) INTO changes, removed FROM (
    SELECT p.starts_at, -count(*), p.minutes, of_tenant, resource_type, action, origin
    FROM gone, interaction_periods(occurred_at) p GROUP BY p.minutes, p.starts_at, resource_type, action, origin
  ) change;
  PERFORM adjust_interaction_counts(of_tenant, changes);
  RETURN removed;
END $$;

-- Mends the counts after rows were written or deleted by SQL, and says how many were wrong. The difference is taken in
-- one snapshot and then added, so recording goes on meanwhile.
CREATE FUNCTION recount_interactions(of_tenant text) RETURNS integer LANGUAGE plpgsql AS $$
DECLARE
  changes interaction_counts[];
BEGIN
  PERFORM pg_advisory_xact_lock(hashtext('sluice recount'), hashtext(of_tenant));
  SELECT array_agg(change::interaction_counts) INTO changes FROM (
    SELECT starts_at, sum(count)::bigint, minutes, of_tenant, resource_type, action, origin FROM (
      SELECT p.starts_at, q.count, p.minutes, resource_type, action, origin
      FROM (SELECT date_bin('15 minutes', occurred_at, '1970-01-01Z') AS quarter, resource_type, action, origin, count(*)
            FROM interactions WHERE tenant = of_tenant GROUP BY 1, 2, 3, 4) q, interaction_periods(quarter) p
      UNION ALL
      SELECT starts_at, -count, minutes, resource_type, action, origin FROM interaction_counts WHERE tenant = of_tenant
    ) sides GROUP BY minutes, starts_at, resource_type, action, origin HAVING sum(count) <> 0
  ) change;
  PERFORM adjust_interaction_counts(of_tenant, changes);
  RETURN coalesce(cardinality(changes), 0);
END $$;
