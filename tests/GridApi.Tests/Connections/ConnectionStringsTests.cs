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
    public void Reads_both_forms(string connection, string expected) => AssertReads(connection, expected);

    [Theory]
    [InlineData("sslmode=verify-full&sslrootcert=ca.pem", "SSL Mode=VerifyFull;Root Certificate=ca.pem")]
    [InlineData("sslmode=require&channel_binding=require", "SSL Mode=Require;Channel Binding=Require")]
    [InlineData("sslrootcert=system&sslnegotiation=direct", "SSL Mode=VerifyFull;SSL Negotiation=Direct")]
    [InlineData("ssl=true&sslcert=c&sslkey=k&sslpassword=p", "SSL Mode=Require;SSL Certificate=c;SSL Key=k;SSL Password=p")]
    [InlineData("gssencmode=disable&krbsrvname=pg", "GSS Encryption Mode=Disable;Kerberos Service Name=pg")]
    [InlineData("require_auth=scram-sha-256,md5&passfile=f", "Require Auth=ScramSHA256,MD5;Passfile=f")]
    [InlineData("application_name=a&fallback_application_name=b&connect_timeout=3", "Application Name=a;Timeout=3")]
    [InlineData("options=-c%20work_mem%3D8MB&schema=sales", "Options='-c work_mem=8MB';Search Path=sales")]
    [InlineData("keepalives=1&keepalives_idle=9&keepalives_interval=2", "TCP Keepalive=true;TCP Keepalive Time=9;TCP Keepalive Interval=2")]
    [InlineData("target_session_attrs=standby&load_balance_hosts=random", "Target Session Attributes=standby;Load Balance Hosts=true")]
    [InlineData("maximum_pool_size=7", "Maximum Pool Size=7")]
    public void Translates_query_parameters(string query, string expected) =>
        AssertReads($"postgres://a,b?{query}", $"Host=a,b;Port=5432;{expected}");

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
    [InlineData("host=db user=ann password=hunter", "more than a host's name")]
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
        var error = Assert.Throws<SetupException>(() => ConnectionStrings.Parse(connection));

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
            var parsed = ConnectionStrings.Parse($"postgres://ann:{Uri.EscapeDataString(password)}@db/shop");
            Assert.Equal(password, ConnectionStrings.Parse(parsed.ConnectionString).Password);
        }
    }

    private static void AssertReads(string connection, string expected) =>
        Assert.Equal(Settings(new(expected)), Settings(ConnectionStrings.Parse(connection)));

    private static List<string> Settings(NpgsqlConnectionStringBuilder builder) =>
        [.. builder.Keys.Select(keyword => $"{keyword}={builder[keyword]}").Order(StringComparer.Ordinal)];
}
