namespace GridApi.Postgres.Connections;

/// <summary>
/// Other drivers' parameters, which a shared DATABASE_URL carries. Only those known to be harmless are ignored, because an unknown one
/// may be about security, or be a misspelling of one that is.
/// </summary>
internal static class OtherDriverParameters
{
    private static readonly HashSet<string> Harmless = new(StringComparer.OrdinalIgnoreCase)
    {
        // Prisma and Supabase
        "pgbouncer", "connection_limit", "pool_timeout", "socket_timeout", "statement_cache_size", "max_connection_lifetime",
        "max_idle_connection_lifetime", "supa", "pool_mode",

        // node-postgres, Postgres.js, Rails, Ecto and Doctrine
        "statement_timeout", "query_timeout", "lock_timeout", "idle_in_transaction_session_timeout", "uselibpqcompat", "max",
        "idle_timeout", "max_lifetime", "prepare", "pool", "pool_size", "checkout_timeout", "reaping_frequency", "prepared_statements",
        "advisory_locks", "min_messages", "reconnect", "serverVersion", "charset",

        // SQLAlchemy, asyncpg, psycopg and Django
        "prepared_statement_cache_size", "async_fallback", "prepare_threshold", "min_size", "max_size", "max_overflow", "pool_recycle",
        "pool_pre_ping", "conn_max_age", "conn_health_checks",

        // pgx, lib/pq, golang-migrate and sqlx
        "pool_max_conns", "pool_min_conns", "pool_min_idle_conns", "pool_max_conn_lifetime", "pool_max_conn_lifetime_jitter",
        "pool_max_conn_idle_time", "pool_health_check_period", "default_query_exec_mode", "statement_cache_capacity",
        "description_cache_capacity", "binary_parameters", "x-migrations-table", "statement-cache-capacity",

        // JDBC
        "prepareThreshold", "preparedStatementCacheQueries", "preparedStatementCacheSizeMiB", "preferQueryMode", "reWriteBatchedInserts",
        "defaultRowFetchSize", "socketTimeout", "loginTimeout", "stringtype", "binaryTransfer", "autosave", "loggerLevel",
        "assumeMinServerVersion", "targetServerType", "useUnicode", "characterEncoding",
    };

    private static readonly Dictionary<string, string> Aliases = new(StringComparer.OrdinalIgnoreCase)
    {
        ["currentSchema"] = "search_path",
        ["schema_search_path"] = "search_path",
        ["connectTimeout"] = "connect_timeout",
        ["channelBinding"] = "channel_binding",
        ["gssEncMode"] = "gssencmode",
        ["sslMode"] = "sslmode",
        ["ssl-mode"] = "sslmode",
        ["sslRootCert"] = "sslrootcert",
        ["ssl-root-cert"] = "sslrootcert",
    };

    public static bool IsIgnored(string name) => Harmless.Contains(name);

    /// <summary>Whether it has an effect here, although neither libpq nor Npgsql knows it.</summary>
    public static bool IsHonoured(string name) => name is "schema" or "ssl" or "sslaccept";

    public static string Canonical(string name) => Aliases.GetValueOrDefault(name, name);
}
