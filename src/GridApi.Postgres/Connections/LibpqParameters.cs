namespace GridApi.Postgres.Connections;

/// <summary>Says a URL's query parameters in Npgsql's words.</summary>
internal static class LibpqParameters
{
    private static readonly string[] AuthMethods = ["Password", "MD5", "GSS", "SSPI", "ScramSHA256", "None"];

    public static void Apply(ConnectionSettings settings, string name, string value)
    {
        var (keyword, translated) = (name, value) switch
        {
            ("user", _) => ("Username", value),
            ("dbname", _) => ("Database", value),
            ("connect_timeout", _) => ("Timeout", value),
            ("fallback_application_name", _) => ("Application Name", settings.Builder.ApplicationName ?? value),
            ("sslmode", _) => ("SSL Mode", value.Replace("-", "", StringComparison.Ordinal)),
            ("ssl", "true") => ("SSL Mode", "Require"),
            ("ssl", "false") => ("SSL Mode", "Disable"),
            // Without a root certificate, Npgsql checks against the system's.
            ("sslrootcert", "system") => ("SSL Mode", "VerifyFull"),
            ("sslrootcert", _) => ("Root Certificate", value),
            ("sslcert", _) => ("SSL Certificate", value),
            ("sslkey", _) => ("SSL Key", value),
            ("sslpassword", _) => ("SSL Password", value),
            ("sslnegotiation", _) => ("SSL Negotiation", value),
            ("gssencmode", _) => ("GSS Encryption Mode", value),
            ("krbsrvname", _) => ("Kerberos Service Name", value),
            ("require_auth", _) => ("Require Auth", AuthMethods.Aggregate(value.Replace("-", "", StringComparison.Ordinal), Respell)),
            ("keepalives", _) => ("TCP Keepalive", value == "0" ? "false" : "true"),
            ("keepalives_idle", _) => ("TCP Keepalive Time", value),
            ("keepalives_interval", _) => ("TCP Keepalive Interval", value),
            ("target_session_attrs", _) => ("Target Session Attributes", value),
            ("load_balance_hosts", "random") => ("Load Balance Hosts", "true"),
            ("load_balance_hosts", "disable") => ("Load Balance Hosts", "false"),
            // Prisma's and JDBC's, which a shared DATABASE_URL often carries.
            ("schema" or "currentSchema", _) => ("Search Path", value),
            // Covers libpq's application_name, channel_binding and options, and Npgsql's own settings such as maximum_pool_size.
            _ => (name.Replace('_', ' '), value),
        };
        settings.Set(name, keyword, translated);
    }

    private static string Respell(string text, string word) => text.Replace(word, word, StringComparison.OrdinalIgnoreCase);
}
