retention: 36500d
secrets_key: a-made-up-key-for-the-upgrade-test-alone
server: {public_url: "https://hooks.example.com"}
outbound: {allow: 127.0.0.1}
anonymous_endpoints: {enabled: true}
