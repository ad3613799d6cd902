-- Notes why a partition has stopped. One that has lost the partition may have read a mix of states, and is not believed.
-- KEYS[1]  the partition's meta hash
-- ARGV[1]  the caller's epoch; empty if the state could not be claimed
-- ARGV[2]  the reason
-- ARGV[3]  "1" if the alarm must stand until the state is deleted or replaced
-- Returns "ok" or "fenced".
if ARGV[1] ~= '' and redis.call('HGET', KEYS[1], 'epoch') ~= ARGV[1] then return 'fenced' end
redis.call('HSET', KEYS[1], 'alarm', ARGV[2], 'alarmIsFinal', ARGV[3])
return 'ok'
