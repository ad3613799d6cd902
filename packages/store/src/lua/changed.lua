-- Lists the accounts whose ledger or profile was written since an instant. It writes nothing.
-- KEYS[1]  the shard's sorted set of changed accounts
-- ARGV[1]  the instant, in milliseconds of this server's clock
-- Returns the server's time, as seconds and microseconds, and the accounts.
return { redis.call('TIME'), redis.call('ZRANGEBYSCORE', KEYS[1], ARGV[1], '+inf') }
