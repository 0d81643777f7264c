SELECT pg_advisory_xact_lock('history_partitions'::regclass::bigint);

-- As in pending, so that a retry finds the same destination. It is added here, with the functions that give this table's rows.
ALTER TABLE delivery_log ADD turn integer;

-- The traces of one row are nearly the same, so the bytes that they all begin and end with are stored once.
ALTER TABLE successes ADD trace_start bytea, ADD trace_end bytea;

CREATE OR REPLACE FUNCTION successes_of(event uuid) RETURNS SETOF delivery_log LANGUAGE sql STABLE ROWS 1 AS $$
  SELECT ids[n], started[n], 1, durations[n], statuses[n], tenant, bridge, destination, 'delivered' COLLATE "C", NULL,
    coalesce(bodies[n], ''), coalesce(trace_start || coalesce(traces[n], '') || trace_end, traces[n]), NULL::integer
  FROM successes, width_bucket(last_delivery_of(event), ids) n
  WHERE slot = slot_of(event) AND highest > event AND highest < slot_of(event, 1) AND lowest <= last_delivery_of(event)
    AND ids[n] > event
$$;

CREATE OR REPLACE FUNCTION take_successes(of_events uuid[]) RETURNS SETOF delivery_log LANGUAGE plpgsql AS $$
DECLARE
  own uuid[];
BEGIN
  FOR own IN SELECT array_agg(id ORDER BY id) FROM unnest(of_events) id GROUP BY slot_of(id) ORDER BY slot_of(id) LOOP
    RETURN QUERY
      WITH taken AS (
        DELETE FROM successes
        WHERE slot = slot_of(own[1]) AND highest > own[1] AND highest < slot_of(own[1], 1)
          AND EXISTS (SELECT FROM unnest(ids) id WHERE own[width_bucket(id, own)] = event_of(id))
        RETURNING *)
      SELECT d.id, d.at, 1, d.duration, d.status, tenant, bridge, destination, 'delivered' COLLATE "C", NULL::text,
        coalesce(d.body, ''), coalesce(trace_start || coalesce(d.trace, '') || trace_end, d.trace), NULL::integer
      FROM taken, unnest(ids, started, durations, statuses, bodies, traces) d(id, at, duration, status, body, trace);
  END LOOP;
END
$$;

-- As before, but that the log gets each delivery's own destination and turn.
CREATE OR REPLACE FUNCTION debounce(of_tenant text, of_bridge text, of_destination text, max_wait interval) RETURNS integer
LANGUAGE plpgsql AS $$
DECLARE
  keys uuid[];
  cancelled integer;
BEGIN
  PERFORM pg_advisory_xact_lock(hashtext('sluice debounce'), hashtext(concat_ws('/', of_tenant, of_bridge, of_destination)));
  SELECT array_agg(DISTINCT order_key) INTO keys FROM (
    SELECT order_key FROM pending
    WHERE tenant = of_tenant COLLATE "C" AND bridge = of_bridge COLLATE "C" AND destination = of_destination COLLATE "C"
      AND lease IS NULL AND NOT parked AND due_at <= now() + interval '1 second'
    ORDER BY due_at LIMIT 1000) next;

  WITH replaced AS MATERIALIZED (
    SELECT older.id, newest.delivery AS newest FROM unnest(keys) k(key),
      LATERAL (SELECT delivery FROM debounced d WHERE d.key = k.key ORDER BY state DESC, delivery DESC LIMIT 1) newest,
      LATERAL (SELECT id FROM pending WHERE order_key = k.key AND lease IS NULL AND id <> newest.delivery FOR UPDATE SKIP LOCKED) older
    LIMIT 5000
  ), gone AS (
    DELETE FROM pending WHERE id = ANY (ARRAY(SELECT id FROM replaced)) RETURNING id, destination, turn, attempts, queued_at, held_until
  ), logged AS (
    INSERT INTO delivery_log (delivery_id, at, attempts, tenant, bridge, destination, turn, ending, error)
    SELECT id, now(), attempts, of_tenant, of_bridge, destination, turn, 'cancelled', replaced_by(newest)
    FROM gone JOIN replaced USING (id)
  ), bursts AS MATERIALIZED (
    SELECT newest, min(queued_at) AS began FROM gone JOIN replaced USING (id) WHERE attempts = 0 AND held_until IS NOT NULL GROUP BY 1
  ), inherited AS (
    -- The newest takes over the start of the burst, from which max_wait counts.
    UPDATE pending p SET queued_at = least(queued_at, began), held_until = least(held_until, greatest(now(), began + max_wait)),
      due_at = CASE WHEN expected_at IS NULL THEN least(due_at, began + max_wait) ELSE due_at END
    FROM bursts WHERE p.id = newest AND p.id = ANY (ARRAY(
      SELECT id FROM pending WHERE id = ANY (ARRAY(SELECT newest FROM bursts)) AND lease IS NULL AND attempts = 0
      FOR NO KEY UPDATE SKIP LOCKED))
  )
  SELECT count(*) INTO cancelled FROM gone;

  -- One that is due while an older one is being sent looks again soon. Parked, it would wait out that one's retries.
  UPDATE pending SET due_at = now() + interval '500 ms' WHERE id = ANY (ARRAY(
    SELECT waiting.id FROM unnest(keys) k(key), LATERAL (
      SELECT id FROM pending WHERE order_key = k.key AND lease IS NULL AND due_at < now() + interval '250 ms'
      FOR NO KEY UPDATE SKIP LOCKED) waiting
    WHERE (SELECT true FROM pending WHERE order_key = k.key AND lease IS NOT NULL LIMIT 1)));

  RETURN cancelled;
END
$$;
