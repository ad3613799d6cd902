-- Reads hashes together with the field that says how far their worker had come. It writes nothing.
-- KEYS[1]   the hash that holds that field
-- KEYS[2..] the hashes to read
-- ARGV[1]   the field
-- ARGV[2]   an HSCAN cursor, or "all" to read each hash whole
-- Returns the field's value, then for each hash the next cursor and its fields and values.
local answer = { redis.call('HGET', KEYS[1], ARGV[1]) }
for index = 2, #KEYS do
  if ARGV[2] == 'all' then
    answer[index] = { '0', redis.call('HGETALL', KEYS[index]) }
  else
    answer[index] = redis.call('HSCAN', KEYS[index], ARGV[2], 'COUNT', 500)
  end
end
return answer
