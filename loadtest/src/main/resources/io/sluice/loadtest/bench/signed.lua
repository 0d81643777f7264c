-- Sends the signed payloads of a file in turn, each request with an idempotency key of its own.
-- Arguments: the file, the first key, and how many bridges to spread them over.
local heads, tails = {}, {}
local key, bridges

function init(args)
  key, bridges = tonumber(args[2]), tonumber(args[3])
  for line in io.lines(args[1]) do
    local signature, body = line:match('^(%S+) (.*)$')
    tails[#tails + 1] = '\r\nX-Hub-Signature-256: ' .. signature .. '\r\nContent-Length: ' .. #body .. '\r\n\r\n' .. body
  end
  for bridge = 0, bridges - 1 do
    heads[bridge] = 'POST ' .. wrk.path .. (bridge > 0 and '-' .. bridge or '') .. ' HTTP/1.1\r\nHost: 127.0.0.1\r\n'
      .. 'Content-Type: application/json\r\nX-GitHub-Event: push\r\nX-GitHub-Delivery: '
  end
end

function request()
  key = key + 1
  return heads[key % bridges] .. key .. tails[key % #tails + 1]
end

function done(summary)
  local errors = summary.errors
  io.write(string.format('RESULT %d %d\n', summary.requests - errors.status, errors.status + errors.read + errors.write))
end
