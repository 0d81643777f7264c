# Sluice reloads this file when you save it. docs/configuration.md describes every key.

server:
  host: 127.0.0.1 # 0.0.0.0 takes requests from other machines
  port: ${SLUICE_PORT:-8080}

admin:
  port: ${SLUICE_ADMIN_PORT:-8081}

bridges:
  # Receives at /in/github, and passes each event on to an application on port 3000.
  - name: github
    source:
      provider: github
      # Set a secret of your own before anyone else can reach this gateway.
      secret: ${GITHUB_WEBHOOK_SECRET:-try-sluice}
    destinations:
      - name: app
        url: http://127.0.0.1:3000/webhooks
