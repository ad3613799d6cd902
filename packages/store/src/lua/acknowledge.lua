-- Takes a commit's outputs out of the outbox, once Kafka has them.
-- KEYS[1]  the partition's meta hash
-- KEYS[2]  its outbox
-- ARGV[1]  the caller's epoch
-- ARGV[2]  the commit's number
-- ARGV[3]  the input offset that the commit had reached
-- ARGV[4]  how many messages it held
-- Returns "ok" or "fenced".
if redis.call('HGET', KEYS[1], 'epoch') ~= ARGV[1] then return 'fenced' end
if redis.call('HDEL', KEYS[2], ARGV[2]) == 1 then
  local depth = tonumber(redis.call('HGET', KEYS[1], 'outboxDepth') or 0) - tonumber(ARGV[4])
  redis.call('HSET', KEYS[1], 'published', ARGV[3], 'outboxDepth', math.max(depth, 0))
end
return 'ok'
