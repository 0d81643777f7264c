# One of several identical nodes, behind a load balancer that ends TLS. docs/production.md explains the choices.
# yaml-language-server: $schema=sluice.schema.json

server:
  host: 0.0.0.0
  public_url: ${SLUICE_PUBLIC_URL} # as senders see it; some of them sign it
  # trusted_proxies: [10.0.0.0/24] # the load balancer, so that limits and allowlists see the sender's address

admin:
  host: 0.0.0.0 # plain HTTP: keep this port on a private network, or behind a proxy of its own
  api_key: ${SLUICE_API_KEY}

postgres:
  url: ${SLUICE_POSTGRES_URL}
redis:
  url: ${SLUICE_REDIS_URL}

secrets_key: ${SLUICE_SECRETS_KEY} # the same on every node; keep a copy apart from the database's backups
retention: 30d
log: {format: json}

bridges: [] # or make them in the dashboard
