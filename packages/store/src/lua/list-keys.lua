-- Adds to a partition's list of the keys that should exist. A partition with no `keys` count has no list yet.
-- KEYS[1]   the partition's meta hash
-- KEYS[2]   the list
-- ARGV[1]   the caller's epoch
-- ARGV[2..] the names to add; none, to declare the list complete
-- Returns "ok" or "fenced".
if redis.call('HGET', KEYS[1], 'epoch') ~= ARGV[1] then return 'fenced' end
for index = 2, #ARGV do redis.call('HSET', KEYS[2], ARGV[index], '') end
if #ARGV == 1 then redis.call('HSET', KEYS[1], 'keys', redis.call('HLEN', KEYS[2])) end
return 'ok'
