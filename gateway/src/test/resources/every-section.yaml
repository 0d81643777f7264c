# Reaches each section that the readers know, and leaves out every key that has a default. SchemaTest uses it.
server: {tls: {cert: absent.pem, key: absent.pem}}
admin: {}
postgres: {}
redis: {}
outbound: {}
interactions: {}
anonymous_endpoints: {}
log: {}
transformations:
  contact: {fields: {email: body.email}}
bridges:
  - name: shop
    source:
      auth:
        - {type: hmac, secret: s, timestamp: headers.X-Time}
        - {type: bearer, token: t}
        - {type: basic, username: u, password: p}
        - {type: headers, headers: {X-Key: k}}
        - {type: ip_allowlist, allow: [192.0.2.0/24]}
        - {type: path_token, token: t}
      idempotency: {key: body.id}
      rate_limit: {per_second: 1}
      handshake: {when: {method: GET}}
      response: {}
    destinations:
      - {name: http, url: "http://app", transform: {use: contact}, rate_limit: {per_second: 1}, breaker: {}}
      - {name: slack, type: slack, url: "https://chat.example.com/a", breaker: {}}
      - {name: discord, type: discord, url: "https://chat.example.com/b", breaker: {}}
      - {name: telegram, type: telegram, bot_token: "1:a", chat_id: 1, breaker: {}}
      - {name: action, type: action, action: record_interaction, with: {resource_type: A, action: B, origin: C}, breaker: {}}
smtp: {host: localhost, from: sluice@example.com}
alerts:
  - name: failing
    on: failure_rate
    channels:
      - {url: "http://app"}
      - {type: email, to: ops@example.com}
      - {type: telegram, bot_token: "1:a", chat_id: 1}
  - {name: sales, on: metric, metric: sales, threshold: 1, channels: [{url: "http://app"}]}
