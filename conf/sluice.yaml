# yaml-language-server: $schema=sluice.schema.json
#
# Sluice reloads this file when you save it, and keeps the last good one if you slip. "sluice check" lists mistakes.
# ${NAME:-default} reads an environment variable. docs/configuration.md describes every key.

server: # where senders call
  host: 127.0.0.1 # 0.0.0.0 takes requests from other machines
  port: ${SLUICE_PORT:-8080}

admin: # the dashboard and the API; their key is made at the first start, and kept under data/
  port: ${SLUICE_ADMIN_PORT:-8081}

# Lets anyone who can reach the server make a temporary URL at /inspect, to see what a provider sends.
anonymous_endpoints:
  enabled: true

# Events are kept in an embedded PostgreSQL under data/. To use your own:
# postgres:
#   url: postgres://sluice:password@localhost:5432/sluice

# A bridge is one source and its destinations.
bridges:
  - name: github # receives at /in/github; try it with: sluice send github
    source:
      provider: github # checks GitHub's signature; docs/senders.md lists the others
      # Set a secret of your own before anyone else can reach this gateway.
      secret: ${GITHUB_WEBHOOK_SECRET:-try-sluice}
    destinations:
      - name: app # gets each event, with retries while it is down
        url: http://127.0.0.1:3000/webhooks
        # filters: {headers.X-GitHub-Event: push}

  # A sender of your own, at /in/shop:
  # - name: shop
  #   source:
  #     auth: {type: bearer, token: "${SHOP_TOKEN:-change-me}"}
  #     idempotency: {key: body.id}
  #   destinations:
  #     - name: billing
  #       url: http://127.0.0.1:3000/billing
