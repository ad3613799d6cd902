-- Stores one batch: its state changes, its outputs and its input position, or nothing.
-- KEYS[1]   the partition's meta hash
-- KEYS[2..] the hashes to write, the outbox among them
-- ARGV[1]   the caller's epoch
-- ARGV[2]   the position that the caller expects, as "offset:commit"; empty before the first commit
-- ARGV[3..] for KEYS[2..] and then for KEYS[1]: the number of fields to set, the number to delete,
--           the fields and values to set, and the fields to delete
-- Returns "ok", "fenced" or "moved".
--
-- A script has no rollback, so every check comes before the first write. Out of memory, Redis refuses a script's
-- first write or none.
local stored = redis.call('HMGET', KEYS[1], 'epoch', 'position')
if stored[1] ~= ARGV[1] then return 'fenced' end
if (stored[2] or '') ~= ARGV[2] then return 'moved' end
for index = 2, #KEYS do
  local kind = redis.call('TYPE', KEYS[index]).ok
  if kind ~= 'hash' and kind ~= 'none' then
    return redis.error_reply('WRONGTYPE ' .. KEYS[index] .. ' is not a hash')
  end
end

-- `unpack` fails at about 8,000 values. The size is even, so that a field stays with its value.
local SLICE = 1000
local at = 3

local function apply(command, key, count)
  local stop = at + count - 1
  for first = at, stop, SLICE do
    redis.call(command, key, unpack(ARGV, first, math.min(first + SLICE - 1, stop)))
  end
  at = stop + 1
end

local function write(key)
  local sets, deletes = tonumber(ARGV[at]), tonumber(ARGV[at + 1])
  at = at + 2
  apply('HSET', key, 2 * sets)
  apply('HDEL', key, deletes)
end

for index = 2, #KEYS do write(KEYS[index]) end
write(KEYS[1])
return 'ok'
