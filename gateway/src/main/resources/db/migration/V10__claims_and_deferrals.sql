-- Tells one claim of a delivery from the next under the same lease, so that an outcome which is written twice, or late,
-- cannot free a delivery that its node has since claimed again. Zero for one that was leased as it was stored.
ALTER TABLE pending ADD claim bigint NOT NULL DEFAULT 0;

-- A delivery over its source's rate limit is due in the year 9999 until it is released, at the pace of the limit then in
-- force. expected_at is only an estimate of that moment.
ALTER TABLE pending ADD expected_at timestamptz;
UPDATE pending SET expected_at = due_at, due_at = '9999-01-01Z' WHERE attempts = 0 AND lease IS NULL AND due_at > queued_at;
CREATE INDEX pending_deferred ON pending (tenant, bridge, id) WHERE due_at = '9999-01-01Z';
