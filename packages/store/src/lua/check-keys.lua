-- Checks that a page of the keys that should exist do, with all their fields. It writes nothing.
-- KEYS[1]  the partition's meta hash. Its other hashes are named after it, and share its slot
-- KEYS[2]  its list of the keys that should exist, each with its number of fields
-- ARGV[1]  an HSCAN cursor
-- Returns the next cursor, the keys that are listed with no number, and a key that is lost, if there is one.
if redis.call('HLEN', KEYS[2]) ~= tonumber(redis.call('HGET', KEYS[1], 'keys') or 0) then return { '0', {}, 'keys' } end
local prefix = string.sub(KEYS[1], 1, -#'meta' - 1)
local cursor, page = unpack(redis.call('HSCAN', KEYS[2], ARGV[1], 'COUNT', 1000))
local uncounted = {}
for index = 1, #page, 2 do
  local name, listed = page[index], tonumber(page[index + 1])
  if redis.call('HLEN', prefix .. name) < (listed or 1) then return { '0', {}, name } end
  if not listed then uncounted[#uncounted + 1] = name end
end
return { cursor, uncounted }
