-- Makes the caller the owner of a partition's state. From here on, any earlier owner's commit is refused.
-- KEYS[1]  the partition's meta hash
-- ARGV[1]  the new owner's epoch: a token that is never used twice, even if Redis loses writes
-- ARGV[2]  the format that the caller reads and writes
-- Returns the meta hash. State in another format is left unclaimed.
local format = redis.call('HGET', KEYS[1], 'format')
if not format or format == ARGV[2] then
  redis.call('HSET', KEYS[1], 'epoch', ARGV[1], 'format', ARGV[2])
end
return redis.call('HGETALL', KEYS[1])
