using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using GridApi.Server.Cluster;
using GridApi.Tests.Replicas;
using Npgsql;

namespace GridApi.Tests.Connections;

/// <summary>
/// A cluster that speaks TLS 1.2 as <c>db.test</c>. The role <c>secure</c> must use TLS, <c>plain</c> must not, and <c>clear</c> is asked
/// for its password as it is. Its directory has the right root certificate, a wrong one, and a home that holds the wrong one.
/// </summary>
public sealed class TlsCluster : IAsyncLifetime
{
    private const string Access = """
        host all postgres 127.0.0.1/32 scram-sha-256
        hostssl all secure 127.0.0.1/32 scram-sha-256
        hostnossl all plain 127.0.0.1/32 scram-sha-256
        hostssl all clear 127.0.0.1/32 password
        """;

    private readonly DirectoryInfo home = Directory.CreateTempSubdirectory("gridapi-tls-");
    private PrivateCluster? cluster;

    public string Files => home.FullName;

    public int Port { get; private set; }

    public async ValueTask InitializeAsync()
    {
        cluster = await PrivateCluster.StartAsync(Files, durable: false);
        var node = new Node(cluster.Programs, cluster.DataDirectory, new NpgsqlConnectionStringBuilder(cluster.ConnectionString));
        Port = node.Port;
        await WriteCertificatesAsync(cluster);
        await File.WriteAllTextAsync(Path.Combine(cluster.DataDirectory, "pg_hba.conf"), Access);
        await File.WriteAllTextAsync(Path.Combine(Files, ".pg_service.conf"), "# Ours\n[strict]\nsslmode=require\n\n[other]\nport=1\n");
        await node.AskAsync("create user secure password 'p'; create user plain password 'p'; create user clear password 'p'");
        await node.AskAsync("alter system set ssl = on");
        await node.AskAsync("alter system set ssl_max_protocol_version = 'TLSv1.2'");
        await node.AskAsync("select pg_reload_conf()");
        await node.UntilAsync("current_setting('ssl')::boolean");
    }

    public async ValueTask DisposeAsync()
    {
        await (cluster?.DisposeAsync() ?? default);
        home.Delete(recursive: true);
    }

    private static X509Certificate2 Authority(string name)
    {
        using var key = RSA.Create(2048);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(2));
    }

    private async Task WriteCertificatesAsync(PrivateCluster server)
    {
        using var right = Authority("Right");
        using var wrong = Authority("Wrong");
        using var key = RSA.Create(2048);
        var request = new CertificateRequest("CN=db.test", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("db.test");
        request.CertificateExtensions.Add(names.Build());
        using var own = request.Create(right, DateTimeOffset.UtcNow.AddHours(-1), DateTimeOffset.UtcNow.AddDays(1), [1]);

        var wrongHome = home.CreateSubdirectory("wrong/.postgresql").FullName;
        await File.WriteAllTextAsync(Path.Combine(Files, "right.crt"), right.ExportCertificatePem());
        await File.WriteAllTextAsync(Path.Combine(Files, "wrong.crt"), wrong.ExportCertificatePem());
        await File.WriteAllTextAsync(Path.Combine(wrongHome, "root.crt"), wrong.ExportCertificatePem());
        await File.WriteAllTextAsync(Path.Combine(server.DataDirectory, "server.crt"), own.ExportCertificatePem());
        var keyFile = Path.Combine(server.DataDirectory, "server.key");
        await File.WriteAllTextAsync(keyFile, key.ExportPkcs8PrivateKeyPem());
        await ChildProcess.RunAsync("chmod", ["600", keyFile]);
        await server.Programs.ChangeOwnerAsync(keyFile);
    }
}
