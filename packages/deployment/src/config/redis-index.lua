-- Moves the index of the configuration log on, if it stands where the caller saw it.
-- KEYS[1..3] the hashes meta, accounts and history
-- ARGV[1]    the head that the caller expects; empty if it saw none
-- ARGV[2..]  triples: a key's number, a field and a value. An empty value deletes the field, and an empty field the key.
-- Returns 1, or 0 if the head has moved.
if (redis.call('HGET', KEYS[1], 'head') or '') ~= ARGV[1] then return 0 end
for at = 2, #ARGV, 3 do
  local key, field, value = KEYS[tonumber(ARGV[at])], ARGV[at + 1], ARGV[at + 2]
  if field == '' then
    redis.call('UNLINK', key)
  elseif value == '' then
    redis.call('HDEL', key, field)
  else
    redis.call('HSET', key, field, value)
  end
end
return 1
