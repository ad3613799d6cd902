-- Stores one batch: its state changes, its outputs and its input position, or nothing.
-- KEYS[1]   the partition's meta hash. Its other hashes are named after it, and share its slot
-- KEYS[2]   its list of the keys that should exist, each with its number of fields
-- KEYS[3]   the shard's sorted set of changed accounts
-- ARGV[1]   the caller's epoch
-- ARGV[2]   the position that the caller expects, as "offset:commit"; empty before the first commit
-- ARGV[3]   the names of the hashes that were written, or in which a field was not found
-- ARGV[4]   for each hash to write: its name, the number of fields to set, the number to delete, the fields and
--           values to set, and the fields to delete
-- ARGV[5]   "1" to clear the alarm
-- ARGV[6..] fields and values for the meta hash
-- Returns "ok", "fenced", "moved", or "lost" and the name of a key that is gone or has too few fields.
--
-- ARGV[3] and ARGV[4] are packed, because managed servers limit a command's arguments: a number is four bytes, and a
-- string follows its length.
-- A script has no rollback, so every check comes before the first write. Out of memory, Redis refuses a script's
-- first write or none.
local stored = redis.call('HMGET', KEYS[1], 'epoch', 'position', 'keys')
if stored[1] ~= ARGV[1] then return 'fenced' end
if (stored[2] or '') ~= ARGV[2] then return 'moved' end
if redis.call('HLEN', KEYS[2]) ~= tonumber(stored[3] or 0) then return 'lost keys' end

-- `unpack` fails at about 8,000 values. The size is even, so that a field stays with its value.
local SLICE = 1000
local prefix = string.sub(KEYS[1], 1, -#'meta' - 1)
local sizes, listedSizes = {}, {}
local name
local at = 1
while at <= #ARGV[3] do
  local names = {}
  while at <= #ARGV[3] and #names < SLICE do names[#names + 1], at = struct.unpack('>I4c0', ARGV[3], at) end
  for index, listed in ipairs(redis.call('HMGET', KEYS[2], unpack(names))) do
    name = names[index]
    local size = redis.pcall('HLEN', prefix .. name)
    if type(size) ~= 'number' then return redis.error_reply('WRONGTYPE ' .. prefix .. name .. ' is not a hash') end
    local listedSize = listed and (tonumber(listed) or 1) or 0
    if size < listedSize then return 'lost ' .. name end
    sizes[name], listedSizes[name] = size, listedSize
  end
end

local LISTS_ACCOUNTS = { ledgers = true, profiles = true }
local now = redis.call('TIME')
local nowMs = now[1] .. string.format('%03d', math.floor(now[2] / 1000))

-- Returns how many fields were added or removed.
local function apply(command, count, stride)
  local changed = 0
  for left = count, 1, -SLICE do
    local slice = {}
    for index = 1, math.min(left, SLICE) do slice[index], at = struct.unpack('>I4c0', ARGV[4], at) end
    changed = changed + redis.call(command, prefix .. name, unpack(slice))
    if LISTS_ACCOUNTS[name] then
      for index = 1, #slice, stride do redis.call('ZADD', KEYS[3], nowMs, slice[index]) end
    end
  end
  return changed
end

local resized = {}
at = 1
while at <= #ARGV[4] do
  local sets, deletes
  name, sets, deletes, at = struct.unpack('>I4c0I4I4', ARGV[4], at)
  local size = sizes[name] + apply('HSET', 2 * sets, 2)
  size = size - apply('HDEL', deletes, 1)
  -- The outbox is emptied without a commit. The meta hash says when it should exist.
  if name ~= 'outbox' and size ~= listedSizes[name] then
    if size == 0 then
      redis.call('HDEL', KEYS[2], name)
    else
      resized[#resized + 1] = name
      resized[#resized + 1] = string.format('%d', size)
    end
  end
end
for from = 1, #resized, SLICE do
  redis.call('HSET', KEYS[2], unpack(resized, from, math.min(from + SLICE - 1, #resized)))
end
redis.call('HSET', KEYS[1], 'keys', redis.call('HLEN', KEYS[2]), unpack(ARGV, 6))
if ARGV[5] == '1' then redis.call('HDEL', KEYS[1], 'alarm', 'alarmIsFinal') end
return 'ok'
