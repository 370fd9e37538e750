using System.Globalization;

namespace GridApi.Postgres.Connections;

/// <summary>The parameters of libpq 18, each with its environment variable and with Npgsql's keyword, where those exist.</summary>
internal static class LibpqParameters
{
    // Npgsql takes no longer timeout.
    private const int MaxTimeoutSeconds = 1024;

    private static readonly string[] AuthMethods = ["Password", "MD5", "GSS", "SSPI", "ScramSHA256", "None"];

    private static readonly Dictionary<string, (string? Variable, string? Keyword)> All = new()
    {
        ["service"] = ("PGSERVICE", null),
        ["host"] = ("PGHOST", null),
        ["hostaddr"] = ("PGHOSTADDR", null),
        ["port"] = ("PGPORT", null),
        ["dbname"] = ("PGDATABASE", "Database"),
        ["user"] = ("PGUSER", "Username"),
        ["password"] = ("PGPASSWORD", "Password"),
        ["passfile"] = ("PGPASSFILE", "Passfile"),
        ["require_auth"] = ("PGREQUIREAUTH", "Require Auth"),
        ["channel_binding"] = ("PGCHANNELBINDING", "Channel Binding"),
        ["connect_timeout"] = ("PGCONNECT_TIMEOUT", "Timeout"),
        ["client_encoding"] = ("PGCLIENTENCODING", "Client Encoding"),
        ["options"] = ("PGOPTIONS", "Options"),
        ["application_name"] = ("PGAPPNAME", "Application Name"),
        ["fallback_application_name"] = (null, null),
        ["keepalives"] = (null, "TCP Keepalive"),
        ["keepalives_idle"] = (null, "TCP Keepalive Time"),
        ["keepalives_interval"] = (null, "TCP Keepalive Interval"),
        ["keepalives_count"] = (null, null),
        ["tcp_user_timeout"] = (null, null),
        ["replication"] = (null, null),
        ["sslmode"] = ("PGSSLMODE", "SSL Mode"),
        ["requiressl"] = ("PGREQUIRESSL", null),
        ["sslnegotiation"] = ("PGSSLNEGOTIATION", "SSL Negotiation"),
        ["sslcompression"] = ("PGSSLCOMPRESSION", null),
        ["sslcert"] = ("PGSSLCERT", "SSL Certificate"),
        ["sslkey"] = ("PGSSLKEY", "SSL Key"),
        ["sslkeylogfile"] = (null, null),
        ["sslpassword"] = (null, "SSL Password"),
        ["sslcertmode"] = ("PGSSLCERTMODE", null),
        ["sslrootcert"] = ("PGSSLROOTCERT", "Root Certificate"),
        ["sslcrl"] = ("PGSSLCRL", null),
        ["sslcrldir"] = ("PGSSLCRLDIR", null),
        ["sslsni"] = ("PGSSLSNI", null),
        ["requirepeer"] = ("PGREQUIREPEER", null),
        ["ssl_min_protocol_version"] = ("PGSSLMINPROTOCOLVERSION", null),
        ["ssl_max_protocol_version"] = ("PGSSLMAXPROTOCOLVERSION", null),
        ["min_protocol_version"] = ("PGMINPROTOCOLVERSION", null),
        ["max_protocol_version"] = ("PGMAXPROTOCOLVERSION", null),
        ["gssencmode"] = ("PGGSSENCMODE", "GSS Encryption Mode"),
        ["krbsrvname"] = ("PGKRBSRVNAME", "Kerberos Service Name"),
        ["gsslib"] = ("PGGSSLIB", null),
        ["gssdelegation"] = ("PGGSSDELEGATION", null),
        ["scram_client_key"] = (null, null),
        ["scram_server_key"] = (null, null),
        ["oauth_issuer"] = (null, null),
        ["oauth_client_id"] = (null, null),
        ["oauth_client_secret"] = (null, null),
        ["oauth_scope"] = (null, null),
        ["target_session_attrs"] = ("PGTARGETSESSIONATTRS", "Target Session Attributes"),
        ["load_balance_hosts"] = ("PGLOADBALANCEHOSTS", "Load Balance Hosts"),
    };

    public static IEnumerable<(string Name, string Variable)> Variables =>
        All.Where(parameter => parameter.Value.Variable is not null).Select(parameter => (parameter.Key, parameter.Value.Variable!));

    public static bool Contains(string name) => All.ContainsKey(name);

    public static string? KeywordOf(string name) => All.GetValueOrDefault(name).Keyword;

    /// <summary>Converts a libpq value to Npgsql's form of it.</summary>
    public static string Translate(string name, string value) => (name, value) switch
    {
        // Only node-postgres has this value.
        ("sslmode", "no-verify") => "Require",
        ("sslmode", _) => value.Replace("-", "", StringComparison.Ordinal),
        ("require_auth", _) => AuthMethods.Aggregate(value.Replace("-", "", StringComparison.Ordinal), MatchCase),
        ("keepalives", _) => value == "0" ? "false" : "true",
        ("load_balance_hosts", "random") => "true",
        ("load_balance_hosts", "disable") => "false",
        ("connect_timeout", _) when int.TryParse(value, CultureInfo.InvariantCulture, out var seconds) =>
            Math.Clamp(seconds, 0, MaxTimeoutSeconds).ToString(CultureInfo.InvariantCulture),
        _ => value,
    };

    private static string MatchCase(string text, string word) => text.Replace(word, word, StringComparison.OrdinalIgnoreCase);
}
