-- Adds keys to a partition's list of those that should exist, each with the number of fields that it has now.
-- KEYS[1]   the partition's meta hash. Its other hashes are named after it, and share its slot
-- KEYS[2]   the list
-- ARGV[1]   the caller's epoch
-- ARGV[2..] the names to add; none, to declare the list complete
-- Returns "ok" or "fenced".
if redis.call('HGET', KEYS[1], 'epoch') ~= ARGV[1] then return 'fenced' end
local prefix = string.sub(KEYS[1], 1, -#'meta' - 1)
for index = 2, #ARGV do
  redis.call('HSET', KEYS[2], ARGV[index], math.max(redis.call('HLEN', prefix .. ARGV[index]), 1))
end
if #ARGV == 1 then redis.call('HSET', KEYS[1], 'keys', redis.call('HLEN', KEYS[2])) end
return 'ok'
