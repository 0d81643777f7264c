-- Adds partitions until they reach two spans ahead. It starts from now, and not from the newest partition or event,
-- because a clock that was once ahead may have left those far in the future.
CREATE OR REPLACE FUNCTION extend_history(span interval) RETURNS void LANGUAGE plpgsql SET lock_timeout = '200ms' AS $$
DECLARE
  covered timestamptz := date_trunc('second', now() - interval '1 second');
  ends timestamptz;
  taken timestamptz;
  first_stray timestamptz;
BEGIN
  IF NOT pg_try_advisory_xact_lock('history_partitions'::regclass::bigint) THEN
    RETURN;
  END IF;
  WHILE covered < now() + 2 * span + interval '5 seconds' LOOP
    SELECT ends_at INTO taken FROM history_partitions WHERE starts_at <= covered AND ends_at > covered;
    IF FOUND THEN
      covered := taken;
      CONTINUE;
    END IF;
    ends := least(covered + span, (SELECT min(starts_at) FROM history_partitions WHERE starts_at > covered));
    -- A new partition cannot take in rows that already lie in the default one. It ends before them if that leaves it
    -- a tenth of its span, and otherwise begins after them.
    SELECT date_trunc('second', time_of(id)) INTO first_stray
    FROM events_kept WHERE id >= first_id_at(covered) AND id < first_id_at(ends) ORDER BY id LIMIT 1;
    IF first_stray < covered + span / 10 THEN
      SELECT date_trunc('second', time_of(id)) + interval '1 second' INTO covered
      FROM events_kept WHERE id < first_id_at(least(ends, first_stray + span / 10 + interval '1 second')) ORDER BY id DESC LIMIT 1;
      CONTINUE;
    END IF;
    ends := least(ends, first_stray);
    PERFORM add_history_partition(covered, ends, to_char(covered AT TIME ZONE 'UTC', 'YYYYMMDD_HH24MISS'));
    covered := ends;
  END LOOP;
END
$$;
