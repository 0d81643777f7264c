-- Tells this database from any other that shares its Redis.
CREATE TABLE installation (id uuid PRIMARY KEY);
INSERT INTO installation VALUES (gen_random_uuid());

-- An id begins with its time in milliseconds. A delivery's is its event's, with a number in the last 16 bits.
CREATE FUNCTION first_id_at(moment timestamptz) RETURNS uuid LANGUAGE sql STABLE STRICT AS $$
  SELECT rpad(lpad(to_hex(floor(extract(epoch FROM moment) * 1000)::bigint), 12, '0'), 32, '0')::uuid
$$;

CREATE FUNCTION time_of(id uuid) RETURNS timestamptz LANGUAGE sql STABLE STRICT AS $$
  SELECT to_timestamp(('x' || left(replace(id::text, '-', ''), 12))::bit(48)::bigint / 1000.0)
$$;

CREATE FUNCTION event_of(delivery uuid) RETURNS uuid LANGUAGE sql STABLE STRICT AS $$
  SELECT overlay(delivery::text PLACING '0000' FROM 33)::uuid
$$;

CREATE FUNCTION last_delivery_of(event uuid) RETURNS uuid LANGUAGE sql STABLE STRICT AS $$
  SELECT overlay(event::text PLACING 'ffff' FROM 33)::uuid
$$;

-- History: partitioned by time, and append-only but for erasure and an operator's retry.
CREATE TABLE events (
  id              uuid PRIMARY KEY,
  duplicate_of    uuid,
  replay_of       uuid,
  original        uuid, -- of a replay: where its chain began, which outlasts the events between
  size            integer NOT NULL,
  duration_ms     integer NOT NULL,
  response_status smallint NOT NULL,
  body_codec      smallint NOT NULL, -- 0: as received; 1: zstd
  from_batch      boolean NOT NULL DEFAULT false, -- an item, which a replay must not split again
  tenant          text COLLATE "C" NOT NULL,
  bridge          text COLLATE "C" NOT NULL,
  status          text COLLATE "C" NOT NULL,
  reason          text,
  stops           text, -- JSON: what stopped it short of each destination. Not jsonb, which refuses a sender's NUL
  event_type      text COLLATE "C",
  idempotency_key text COLLATE "C",
  provider_status text COLLATE "C",
  transaction_ids jsonb,
  client_address  text NOT NULL,
  method          text NOT NULL,
  path            text NOT NULL,
  query           text NOT NULL,
  headers         bytea NOT NULL, -- "name:value" lines, in order
  body            bytea NOT NULL
) PARTITION BY RANGE (id);
-- Bodies arrive compressed already.
ALTER TABLE events ALTER body SET STORAGE EXTERNAL, ALTER headers SET STORAGE EXTERNAL;
CREATE INDEX events_by_bridge ON events (tenant, bridge, id);
-- Every index below is partial, so an event pays only for the fields that it has.
CREATE INDEX events_by_status ON events (tenant, bridge, status, id) WHERE status <> 'accepted';
CREATE INDEX events_by_type ON events (tenant, bridge, event_type, id) WHERE event_type IS NOT NULL;
CREATE INDEX events_by_key ON events (hashtext(tenant || idempotency_key), id) WHERE idempotency_key IS NOT NULL;
CREATE INDEX events_by_original ON events (replay_of, id) WHERE replay_of IS NOT NULL;
CREATE INDEX events_by_provider_status ON events (tenant, bridge, provider_status, id) WHERE provider_status IS NOT NULL;
CREATE INDEX events_by_transaction ON events USING gin (transaction_ids jsonb_path_ops) WHERE transaction_ids IS NOT NULL;

-- A row for each attempt, and for each ending that came without one. The usual delivery costs one row.
CREATE TABLE delivery_log (
  delivery_id     uuid NOT NULL,
  at              timestamptz NOT NULL,
  attempts        integer NOT NULL, -- how many had been made, this one included
  duration_ms     integer,          -- null when the row is not an attempt
  response_status smallint,
  tenant          text COLLATE "C" NOT NULL,
  bridge          text COLLATE "C" NOT NULL,
  destination     text COLLATE "C" NOT NULL,
  ending          text COLLATE "C", -- delivered, failed or cancelled; null when the delivery went on, or was retried
  error           text,
  response_body   bytea,
  trace           bytea,            -- JSON: the request and a script's log; null when the event went as it is stored
  PRIMARY KEY (delivery_id, at)
) PARTITION BY RANGE (delivery_id);
CREATE INDEX delivery_log_by_ending ON delivery_log (tenant, bridge, destination, ending, delivery_id) WHERE ending IS NOT NULL;

-- What was still pending when its partition was dropped, and what no partition covers.
CREATE TABLE events_kept PARTITION OF events DEFAULT;
CREATE TABLE delivery_log_kept PARTITION OF delivery_log DEFAULT;

CREATE TABLE history_partitions (starts_at timestamptz PRIMARY KEY, ends_at timestamptz NOT NULL, suffix text NOT NULL);

-- Not partitioned: a unique key holds only within one partition.
CREATE TABLE idempotency_keys (
  key        uuid PRIMARY KEY, -- a hash of tenant, bridge and key
  event_id   uuid NOT NULL,
  expires_at timestamptz NOT NULL
) WITH (
  autovacuum_vacuum_scale_factor = 0.05,
  autovacuum_analyze_scale_factor = 1,
  autovacuum_vacuum_insert_scale_factor = 1,
  autovacuum_vacuum_insert_threshold = 1000000
);
CREATE INDEX idempotency_keys_by_expiry ON idempotency_keys (expires_at);

-- Keys that senders handed over in their first handshake.
CREATE TABLE handshake_keys (
  tenant      text NOT NULL,
  bridge      text NOT NULL,
  provider    text NOT NULL,
  key         text NOT NULL,
  received_at timestamptz NOT NULL DEFAULT now(),
  PRIMARY KEY (tenant, bridge, provider)
);

-- A node's claim on the deliveries that it holds in memory, for as long as it keeps renewing it.
CREATE TABLE leases (id bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY, expires_at timestamptz NOT NULL)
  WITH (autovacuum_vacuum_scale_factor = 0);

-- Deliveries that have not ended. Small and hot, so it is vacuumed early and at full speed.
CREATE TABLE pending (
  id              uuid PRIMARY KEY,
  due_at          timestamptz NOT NULL,
  queued_at       timestamptz NOT NULL,
  max_age_ms      bigint NOT NULL, -- applies if the destination leaves the configuration
  lease           bigint,
  order_key       uuid,   -- a hash of the destination and its order_by value; null when order does not matter
  order_position  bigint, -- from one sequence, so that no node's clock has a say
  parked          boolean NOT NULL DEFAULT false, -- found behind another of its key, and left out of claims
  size            integer NOT NULL,
  attempts        integer NOT NULL DEFAULT 0,
  attempts_before integer NOT NULL DEFAULT 0, -- made before an operator's retry, which renews the allowance
  tenant          text COLLATE "C" NOT NULL,
  bridge          text COLLATE "C" NOT NULL,
  destination     text COLLATE "C" NOT NULL
) WITH (
  autovacuum_vacuum_scale_factor = 0,
  autovacuum_vacuum_threshold = 5000,
  autovacuum_vacuum_cost_delay = 0
);
CREATE INDEX pending_by_due ON pending (tenant, bridge, destination, due_at) WHERE lease IS NULL AND NOT parked;
CREATE INDEX pending_by_order ON pending (order_key, order_position) WHERE order_key IS NOT NULL;
CREATE INDEX pending_parked ON pending (order_key, order_position) WHERE parked;
CREATE SEQUENCE order_positions;

-- However an ordered delivery ends, the first that is parked behind it goes back in line. A claim parks a row only
-- while it has an earlier one locked, and a trigger reads afresh after waiting for that lock, so none is missed.
CREATE FUNCTION unpark_next() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  UPDATE pending SET parked = false
  WHERE id = (SELECT id FROM pending WHERE order_key = OLD.order_key AND parked ORDER BY order_position LIMIT 1 FOR NO KEY UPDATE);
  RETURN NULL;
END
$$;
CREATE TRIGGER unpark_next AFTER DELETE ON pending FOR EACH ROW WHEN (OLD.order_key IS NOT NULL) EXECUTE FUNCTION unpark_next();

-- By default ANALYZE sorts 30,000 rows of every column, bodies too, which under load took a tenth of the machine.
CREATE FUNCTION sample_lightly(relation text) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  computed regclass;
BEGIN
  FOR computed IN SELECT indexrelid FROM pg_index WHERE indrelid = relation::regclass AND indkey[0] = 0 LOOP
    EXECUTE format('ALTER INDEX %s ALTER 1 SET STATISTICS 10', computed);
  END LOOP;
  EXECUTE (
    SELECT format('ALTER TABLE %I ', relation) || string_agg(format('ALTER %I SET STATISTICS %s', attname,
      CASE WHEN atttypid = 'bytea'::regtype THEN 0 ELSE 10 END), ', ')
    FROM pg_attribute WHERE attrelid = relation::regclass AND attnum > 0 AND NOT attisdropped);
END
$$;
SELECT sample_lightly('pending'), sample_lightly('idempotency_keys');

-- Attaching, unlike CREATE ... PARTITION OF, does not stop inserts.
CREATE FUNCTION add_history_partition(starts timestamptz, ends timestamptz, part text) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  parent text;
BEGIN
  FOREACH parent IN ARRAY ARRAY['events', 'delivery_log'] LOOP
    -- Rows here never die, and their mix changes slowly: a look each time that the table doubles is enough.
    EXECUTE format('CREATE TABLE %I (LIKE %I INCLUDING STORAGE) WITH (toast_tuple_target = 8160,
        autovacuum_analyze_scale_factor = 1, autovacuum_analyze_threshold = 50000,
        autovacuum_vacuum_insert_scale_factor = 1, autovacuum_vacuum_insert_threshold = 1000000)',
      parent || '_' || part, parent);
    EXECUTE format('ALTER TABLE %I ATTACH PARTITION %I FOR VALUES FROM (%L) TO (%L)',
      parent, parent || '_' || part, first_id_at(starts), first_id_at(ends));
    PERFORM sample_lightly(parent || '_' || part);
  END LOOP;
  INSERT INTO history_partitions VALUES (starts, ends, part);
END
$$;

-- Adds partitions until they reach two spans ahead.
CREATE FUNCTION extend_history(span interval) RETURNS void LANGUAGE plpgsql SET lock_timeout = '200ms' AS $$
DECLARE
  covered timestamptz;
BEGIN
  IF NOT pg_try_advisory_xact_lock('history_partitions'::regclass::bigint) THEN
    RETURN;
  END IF;
  -- A new partition cannot take in rows that already lie in the default one.
  covered := date_trunc('second', greatest(
    (SELECT max(ends_at) FROM history_partitions),
    (SELECT time_of(id) + interval '1 second' FROM events_kept ORDER BY id DESC LIMIT 1),
    now() - interval '1 second'));
  WHILE covered < now() + 2 * span + interval '5 seconds' LOOP
    PERFORM add_history_partition(covered, covered + span, to_char(covered AT TIME ZONE 'UTC', 'YYYYMMDD_HH24MISS'));
    covered := covered + span;
  END LOOP;
END
$$;

-- Drops the oldest partition that ends before the cut-off, keeping its events that are still pending.
-- Inserts wait while those are copied, so a partition with many of them stays until they have drained.
CREATE FUNCTION drop_history(cut_off timestamptz) RETURNS boolean LANGUAGE plpgsql SET lock_timeout = '200ms' AS $$
DECLARE
  part history_partitions;
  kept uuid[];
BEGIN
  IF NOT pg_try_advisory_xact_lock('history_partitions'::regclass::bigint) THEN
    RETURN false;
  END IF;
  SELECT * INTO part FROM history_partitions h
  WHERE h.ends_at < cut_off
    AND (SELECT count(*) < 5000 AND coalesce(sum(size), 0) < 64 * 1024 * 1024
         FROM (SELECT size FROM pending
               WHERE id >= first_id_at(h.starts_at) AND id < first_id_at(h.ends_at) LIMIT 5000) few)
  ORDER BY h.starts_at LIMIT 1;
  IF NOT FOUND THEN
    RETURN false;
  END IF;
  EXECUTE format('ALTER TABLE events DETACH PARTITION %I', 'events_' || part.suffix);
  EXECUTE format('ALTER TABLE delivery_log DETACH PARTITION %I', 'delivery_log_' || part.suffix);
  kept := ARRAY(SELECT DISTINCT event_of(id) FROM pending
                WHERE id >= first_id_at(part.starts_at) AND id < first_id_at(part.ends_at));
  EXECUTE format('INSERT INTO events SELECT * FROM %I WHERE id = ANY($1)', 'events_' || part.suffix) USING kept;
  EXECUTE format(
    'INSERT INTO delivery_log SELECT l.* FROM unnest($1) k(id) JOIN %I l
       ON l.delivery_id BETWEEN k.id AND overlay(k.id::text PLACING ''ffff'' FROM 33)::uuid',
    'delivery_log_' || part.suffix) USING kept;
  EXECUTE format('DROP TABLE %I, %I', 'events_' || part.suffix, 'delivery_log_' || part.suffix);
  DELETE FROM history_partitions WHERE starts_at = part.starts_at;
  RETURN true;
END
$$;
