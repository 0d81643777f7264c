-- An endpoint that has ended keeps its id and the time for a while, so that it can answer 410.
CREATE TABLE anonymous_endpoints (
  created_at      timestamptz NOT NULL DEFAULT now(),
  expires_at      timestamptz NOT NULL,
  last_request_at timestamptz,
  captured        bigint NOT NULL DEFAULT 0, -- the number of its latest request
  bytes           bigint NOT NULL DEFAULT 0, -- of the requests that it keeps
  id              text COLLATE "C" PRIMARY KEY,
  token_hash      bytea -- SHA-256; null once its data is erased
);
CREATE INDEX anonymous_endpoints_open ON anonymous_endpoints (expires_at) WHERE token_hash IS NOT NULL;
CREATE INDEX anonymous_endpoints_ended ON anonymous_endpoints (expires_at) WHERE token_hash IS NULL;

CREATE TABLE anonymous_requests (
  id       uuid NOT NULL UNIQUE,
  number   bigint NOT NULL, -- from 1, with no gaps, in the order of their commits
  size     integer NOT NULL, -- of the body as it was sent
  bytes    integer NOT NULL, -- what it counts toward max_bytes
  endpoint text COLLATE "C" NOT NULL REFERENCES anonymous_endpoints ON DELETE CASCADE,
  method   text NOT NULL,
  path     bytea NOT NULL,
  query    bytea NOT NULL,
  headers  bytea NOT NULL,
  body     bytea NOT NULL,
  PRIMARY KEY (endpoint, number)
);

-- Whatever adds to a total takes one lock first, so that the caps hold across nodes. These are functions so that the
-- lock is never held while the server waits for a node.
CREATE FUNCTION open_anonymous_endpoint(new_id text, hash bytea, seconds integer, most integer) RETURNS timestamptz
LANGUAGE plpgsql AS $$
DECLARE
  expiry timestamptz := date_trunc('second', now()) + make_interval(secs => seconds);
BEGIN
  PERFORM pg_advisory_xact_lock(hashtext('anonymous_endpoints'));
  IF (SELECT count(*) FROM anonymous_endpoints WHERE token_hash IS NOT NULL AND expires_at > now()) >= most THEN
    RETURN NULL;
  END IF;
  INSERT INTO anonymous_endpoints (id, token_hash, expires_at) VALUES (new_id, hash, expiry);
  RETURN expiry;
END $$;

CREATE FUNCTION capture_anonymous_request(
  target text, kept integer, most_bytes bigint, new_id uuid, new_size integer, new_bytes integer,
  new_method text, new_path bytea, new_query bytea, new_headers bytea, new_body bytea) RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
  next_number bigint;
  growth bigint;
BEGIN
  PERFORM pg_advisory_xact_lock(hashtext('anonymous_endpoints'));
  SELECT captured + 1 INTO next_number FROM anonymous_endpoints
  WHERE id = target AND token_hash IS NOT NULL AND expires_at > now() FOR UPDATE;
  IF NOT FOUND THEN
    RETURN 'ENDED';
  END IF;
  SELECT new_bytes - coalesce(sum(bytes), 0) INTO growth FROM anonymous_requests
  WHERE endpoint = target AND number <= next_number - kept;
  IF growth > 0 AND growth + (SELECT sum(bytes) FROM anonymous_endpoints WHERE token_hash IS NOT NULL) > most_bytes THEN
    RETURN 'FULL';
  END IF;
  DELETE FROM anonymous_requests WHERE endpoint = target AND number <= next_number - kept;
  INSERT INTO anonymous_requests
  VALUES (new_id, next_number, new_size, new_bytes, target, new_method, new_path, new_query, new_headers, new_body);
  UPDATE anonymous_endpoints SET captured = next_number, bytes = bytes + growth, last_request_at = now() WHERE id = target;
  RETURN 'STORED';
END $$;

-- Says whether it was this call that ended it. The delete is a statement of its own, so that it sees a request whose
-- commit the update waited for.
CREATE FUNCTION end_anonymous_endpoint(target text) RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
  UPDATE anonymous_endpoints
  SET token_hash = NULL, captured = 0, bytes = 0, last_request_at = NULL, expires_at = least(expires_at, now())
  WHERE id = target AND token_hash IS NOT NULL;
  IF NOT FOUND THEN
    RETURN false;
  END IF;
  DELETE FROM anonymous_requests WHERE endpoint = target;
  RETURN true;
END $$;
