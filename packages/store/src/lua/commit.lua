-- Stores one batch: its state changes, its outputs and its input position, or nothing.
-- KEYS[1]   the partition's meta hash. Its other hashes are named after it, and share its slot
-- KEYS[2]   its list of the keys that should exist, each with its number of fields
-- KEYS[3]   the shard's sorted set of changed accounts
-- ARGV[1]   the caller's epoch
-- ARGV[2]   the position that the caller expects, as "offset:commit"; empty before the first commit
-- ARGV[3]   the names of the hashes in ARGV[4], in its order, and then of those in which a field was not found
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
-- Locals are quicker to reach than globals.
local call, try, read, least = redis.call, redis.pcall, struct.unpack, math.min
local checked, changes = ARGV[3], ARGV[4]

-- By a hash's place in ARGV[3].
local keys, sizes, listedSizes = {}, {}, {}
local count, at = 0, 1
while at <= #checked do
  local names, length = {}, 0
  while at <= #checked and length < SLICE do
    length = length + 1
    names[length], at = read('>I4c0', checked, at)
  end
  local listed = call('HMGET', KEYS[2], unpack(names))
  for index = 1, length do
    local key, text = prefix .. names[index], listed[index]
    local size = try('HLEN', key)
    if type(size) ~= 'number' then return redis.error_reply('WRONGTYPE ' .. key .. ' is not a hash') end
    local listedSize = not text and 0 or text == '' and 1 or text + 0
    if size < listedSize then return 'lost ' .. names[index] end
    count = count + 1
    keys[count], sizes[count], listedSizes[count] = key, size, listedSize
  end
end

local LISTS_ACCOUNTS = { ledgers = true, profiles = true }
local now = call('TIME')
local nowMs = now[1] .. string.format('%03d', math.floor(now[2] / 1000))

-- Returns how many fields were added or removed.
local function apply(command, name, key, values, stride)
  local changed = 0
  for left = values, 1, -SLICE do
    local slice = {}
    for index = 1, least(left, SLICE) do slice[index], at = read('>I4c0', changes, at) end
    changed = changed + call(command, key, unpack(slice))
    if LISTS_ACCOUNTS[name] then
      for index = 1, #slice, stride do call('ZADD', KEYS[3], nowMs, slice[index]) end
    end
  end
  return changed
end

-- Names and sizes, in turn. Many hashes have one size, and a number is slow to turn into text.
local resized, length, texts = {}, 0, {}
count, at = 0, 1
while at <= #changes do
  local name, sets, deletes
  name, sets, deletes, at = read('>I4c0I4I4', changes, at)
  count = count + 1
  local size = sizes[count]
  if sets > 0 then size = size + apply('HSET', name, keys[count], 2 * sets, 2) end
  if deletes > 0 then size = size - apply('HDEL', name, keys[count], deletes, 1) end
  -- The outbox is emptied without a commit. The meta hash says when it should exist.
  if size ~= listedSizes[count] and name ~= 'outbox' then
    if size == 0 then
      call('HDEL', KEYS[2], name)
    else
      texts[size] = texts[size] or string.format('%d', size)
      resized[length + 1], resized[length + 2] = name, texts[size]
      length = length + 2
    end
  end
end
for from = 1, length, SLICE do call('HSET', KEYS[2], unpack(resized, from, least(from + SLICE - 1, length))) end
redis.call('HSET', KEYS[1], 'keys', redis.call('HLEN', KEYS[2]), unpack(ARGV, 6))
if ARGV[5] == '1' then redis.call('HDEL', KEYS[1], 'alarm', 'alarmIsFinal') end
return 'ok'
