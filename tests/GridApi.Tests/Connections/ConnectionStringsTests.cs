using GridApi.Core.Errors;
using GridApi.Postgres.Connections;
using Npgsql;

namespace GridApi.Tests.Connections;

public sealed class ConnectionStringsTests
{
    [Theory]
    [InlineData(" Server=db;User Id=ann;Password='a;b';Database=shop\n", "Host=db;Username=ann;Password='a;b';Database=shop")]
    [InlineData("postgres://ann:secret@db:6432/shop", "Host=db;Port=6432;Username=ann;Password=secret;Database=shop")]
    [InlineData("POSTGRESQL://db", "Host=db;Port=5432")]
    [InlineData("postgres://ann%40corp:p%2Fa+s%3B@db/caf%C3%A9", "Host=db;Port=5432;Username=ann@corp;Password='p/a+s;';Database=café")]
    [InlineData("postgres://ann:a@b:c#d@db/", "Host=db;Port=5432;Username=ann;Password=a@b:c#d")]
    [InlineData("postgres://[2001:db8::1]:6432", "Host=2001:db8::1;Port=6432")]
    [InlineData("postgres://a,b", "Host=a,b;Port=5432")]
    [InlineData("postgres://a:1,[::1]:2,c", "Host=a:1,[::1]:2,c:5432;Port=5432")]
    [InlineData("postgres://%2Frun%2Fpg:5433,b:2", "Host=/run/pg,b:2;Port=5433")]
    [InlineData("postgres:///shop?host=/run/pg&port=5433&user=a@b", "Host=/run/pg;Port=5433;Username=a@b;Database=shop")]
    [InlineData("postgres://x/y?host=a,b&port=1,2&dbname=shop&password=p", "Host=a:1,b:2;Port=5432;Database=shop;Password=p")]
    [InlineData("postgresql+psycopg://db/shop", "Host=db;Port=5432;Database=shop")]
    [InlineData("jdbc:postgresql://db?ssl=true&ApplicationName=a", "Host=db;Port=5432;SSL Mode=VerifyFull;Application Name=a")]
    [InlineData("host=db port = 6432 user=ann password='a \\'b;'", "Host=db;Port=6432;Username=ann;Password=\"a 'b;\"")]
    [InlineData("password=a;b host=a,b hostaddr=,::1 port=1,2", "Host=a:1,[::1]:2;Port=5432;Password='a;b'")]
    [InlineData("host=db;password=a port=1", "Host=db;Password='a port=1'")]
    [InlineData("password=a port=1;host=db", "Host=db;Password='a port=1'")]
    [InlineData("host=/run/pg sslmode=require", "Host=/run/pg;Port=5432;SSL Mode=Disable;SSL Negotiation=Postgres")]
    public void Reads_every_form(string connection, string expected) => AssertReads(connection, expected);

    [Theory]
    [InlineData("sslmode=verify-full&sslrootcert=ca.pem", "SSL Mode=VerifyFull;Root Certificate=ca.pem")]
    [InlineData("sslmode=require&channel_binding=require", "SSL Mode=Require;Channel Binding=Require;Require Auth=ScramSHA256")]
    [InlineData("sslmode=verify-full&ssl=true", "SSL Mode=VerifyFull")]
    [InlineData("sslrootcert=system&sslmode=require", "SSL Mode=VerifyFull")]
    [InlineData("sslaccept=strict", "SSL Mode=VerifyFull")]
    [InlineData("sslrootcert=system&sslnegotiation=direct", "SSL Mode=VerifyFull;SSL Negotiation=Direct")]
    [InlineData("ssl=true&sslcert=c&sslkey=k&sslpassword=p", "SSL Mode=Require;SSL Certificate=c;SSL Key=k;SSL Password=p")]
    [InlineData("gssencmode=disable&krbsrvname=pg", "GSS Encryption Mode=Disable;Kerberos Service Name=pg")]
    [InlineData("require_auth=scram-sha-256,md5&passfile=f", "Require Auth=ScramSHA256,MD5;Passfile=f")]
    [InlineData("application_name=a&fallback_application_name=b&connect_timeout=3", "Application Name=a;Timeout=3")]
    [InlineData("options=-c%20work_mem%3D8MB", "Options='-c work_mem=8MB'")]
    [InlineData("keepalives=1&keepalives_idle=9&keepalives_interval=2", "TCP Keepalive=true;TCP Keepalive Time=9;TCP Keepalive Interval=2")]
    [InlineData("target_session_attrs=standby&load_balance_hosts=random", "Target Session Attributes=standby;Load Balance Hosts=true")]
    [InlineData("maximum_pool_size=7", "Maximum Pool Size=7")]
    public void Translates_query_parameters(string query, string expected) =>
        AssertReads($"postgres://a,b?{query}", $"Host=a,b;Port=5432;{expected}");

    [Theory]
    [InlineData("postgres://", "Host=far;Port=7;Database=other;Username=bob;SSL Mode=Require")]
    [InlineData("postgres://ann@db:1/shop?sslmode=disable", "Host=db;Port=1;Database=shop;Username=ann;SSL Mode=Disable")]
    [InlineData("dbname=shop", "Host=far;Port=7;Database=shop;Username=bob;SSL Mode=Require")]
    [InlineData("Host=db;Database=shop", "Host=db;Port=7;Database=shop;Username=bob;SSL Mode=Require")]
    [InlineData("Host=db;Port=1;SSL Mode=Prefer", "Host=db;Port=1;Database=other;Username=bob;SSL Mode=Prefer")]
    public void Variables_fill_in_what_is_left_out(string connection, string expected)
    {
        var variables = "PGHOST=far PGPORT=7 PGDATABASE=other PGUSER=bob PGSSLMODE=require".Split(' ')
            .Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);

        Assert.Equal(Settings(new(expected)), Settings(ConnectionStrings.Parse(connection, variables.GetValueOrDefault).Builder));
    }

    [Fact]
    public void What_is_ignored_is_named() => Assert.Equal(
        ["pgbouncer", "connection_limit", "client_encoding"],
        Parse("postgres://db?pgbouncer=true&connection_limit=1&client_encoding=LATIN1&sslmode=require").Ignored);

    [Fact]
    public void One_host_needs_no_choice_of_session() => AssertReads("postgres://db?target_session_attrs=read-write", "Host=db;Port=5432");

    [Theory]
    [InlineData("", "names no host")]
    [InlineData("Password=hunter", "names no host")]
    [InlineData("hunter", "cannot be read")]
    [InlineData("Host=db;Password=a;hunter", "quote a value")]
    [InlineData("Host=db;Password=a;hunter=b", "unknown setting after its password")]
    [InlineData("Host=db;Databse=x;Password=hunter", "unknown setting \"databse\"")]
    [InlineData("Host=db;Password=hunter;Port=hunter", "\"port\" has a wrong value. Use a whole number")]
    [InlineData("Host=db user=ann password=hunter", "more than a host's name")]
    [InlineData("host=db password='hunter", "single quotes")]
    [InlineData("host=db password=a hunter=b", "unknown setting after its password")]
    [InlineData("host=db password=hunter hostaddr=db", "numeric address")]
    [InlineData("host=db password=hunter sslcrl=list.pem", "\"sslcrl\" cannot be honoured")]
    [InlineData("host=db password=hunter sslcertmode=require", "\"sslcertmode\" has a value that GridApi cannot honour")]
    [InlineData("host=/run/pg password=hunter requirepeer=postgres", "\"requirepeer\" cannot be honoured")]
    [InlineData("host=db password=hunter channel_binding=require require_auth=md5", "needs SCRAM")]
    [InlineData("host=db oauth_client_secret=hunter", "is not supported")]
    [InlineData("Host=postgres://ann:hunter@db", "more than a host's name")]
    [InlineData("mysql://ann:hunter@db/shop?a=b", "Use a postgres:// URL")]
    [InlineData("postgres://ann:hunter/x@db/shop", "%2F")]
    [InlineData("postgres://ann:12/hunter@db/shop", "%2F")]
    [InlineData("postgres://ann:12?hunter@db/shop?a=b", "%3F")]
    [InlineData("postgres://ann:hunter?a=b@db/shop", "%3F")]
    [InlineData("postgres://ann:hunter%@db", "%25")]
    [InlineData("postgres://db?password=a&hunter=b", "%26")]
    [InlineData("postgres://ann:hunter@db:65536", "from 1 to 65535")]
    [InlineData("postgres://ann:hunter@::1", "in brackets")]
    [InlineData("postgres://ann:hunter@a,b,c?port=1,2", "one for each host")]
    [InlineData("postgres://ann:hunter@db?sslmode=yes", "\"sslmode\" has a wrong value. Use one of Disable, Allow")]
    [InlineData("postgres://ann:hunter@db?sslmod=require", "unknown setting \"sslmod\"")]
    public void A_wrong_one_gets_one_line_without_the_password(string connection, string expected)
    {
        var error = Assert.Throws<SetupException>(() => Parse(connection));

        Assert.Contains(expected, error.Message);
        Assert.DoesNotContain('\n', error.Message);
        Assert.DoesNotContain("hunter", error.ToString());
    }

    [Fact]
    public void Any_escaped_password_survives()
    {
        var random = new Random(1);
        for (var round = 0; round < 300; round++)
        {
            var password = random.GetString("aZ9 :/?#[]@!$&'()*+,;=%\"\\é", random.Next(1, 12));
            var parsed = Parse($"postgres://ann:{Uri.EscapeDataString(password)}@db/shop");
            Assert.Equal(password, Parse(parsed.Builder.ConnectionString).Builder.Password);
        }
    }

    private static void AssertReads(string connection, string expected) =>
        Assert.Equal(Settings(new(expected)), Settings(Parse(connection).Builder));

    private static ConnectionSettings Parse(string connection) => ConnectionStrings.Parse(connection, _ => null);

    private static List<string> Settings(NpgsqlConnectionStringBuilder builder) =>
        [.. builder.Keys.Select(keyword => $"{keyword}={builder[keyword]}").Order(StringComparer.Ordinal)];
}
