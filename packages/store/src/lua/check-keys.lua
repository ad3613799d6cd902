-- Checks that a page of the keys that should exist do. It writes nothing.
-- KEYS[1]  the partition's meta hash. Its other hashes are named after it, and share its slot
-- KEYS[2]  its list of the keys that should exist
-- ARGV[1]  an HSCAN cursor
-- Returns the next cursor, and the name of a key that is lost, if there is one.
if redis.call('HLEN', KEYS[2]) ~= tonumber(redis.call('HGET', KEYS[1], 'keys') or 0) then return { '0', 'keys' } end
local prefix = string.sub(KEYS[1], 1, -#'meta' - 1)
local cursor, page = unpack(redis.call('HSCAN', KEYS[2], ARGV[1], 'COUNT', 1000))
for index = 1, #page, 2 do
  if redis.call('EXISTS', prefix .. page[index]) == 0 then return { '0', page[index] } end
end
return { cursor }
