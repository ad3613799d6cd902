-- Makes the caller the owner of a partition's state. From here on, any earlier owner's commit is refused.
-- KEYS[1]  the partition's meta hash
-- ARGV[1]  the new owner's epoch: a token that is never used twice, even if Redis loses writes
-- ARGV[2]  the format that the caller writes
-- ARGV[3]  the earliest format that it reads
-- Returns the meta hash. State in any other format is left unclaimed. State in an earlier one is marked with the
-- caller's, so that the version which wrote it cannot claim it back.
local format = tonumber(redis.call('HGET', KEYS[1], 'format') or ARGV[2])
if format and format >= tonumber(ARGV[3]) and format <= tonumber(ARGV[2]) then
  redis.call('HSET', KEYS[1], 'epoch', ARGV[1], 'format', ARGV[2])
  if format < tonumber(ARGV[2]) and redis.call('HEXISTS', KEYS[1], 'position') == 1 then
    redis.call('HSET', KEYS[1], 'upgradedFrom', format)
  end
end
return redis.call('HGETALL', KEYS[1])
