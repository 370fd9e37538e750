using System.Security.Cryptography;
using GridApi.Core.Errors;
using Npgsql;

namespace GridApi.Server.Cluster;

/// <summary>A PostgreSQL cluster in a directory of its own, on a free loopback port, that runs until it is disposed.</summary>
internal sealed class PrivateCluster : IAsyncDisposable
{
    private const string Superuser = "postgres";
    private const string LockName = "gridapi.lock";

    private readonly FileStream directoryLock;

    private PrivateCluster(PostgresPrograms programs, string directory, FileStream directoryLock)
    {
        this.directoryLock = directoryLock;
        Programs = programs;
        // One major version cannot read another's files, so an upgrade starts afresh.
        DataDirectory = Path.Combine(directory, $"postgres-{programs.MajorVersion}");
    }

    public PostgresPrograms Programs { get; }

    public string DataDirectory { get; }

    /// <summary>The superuser, in the database <c>postgres</c>.</summary>
    public string ConnectionString { get; private set; } = "";

    private string PasswordFile => DataDirectory + ".password";

    /// <summary>Starts the cluster. Without <paramref name="durable"/> it is quicker, but a power cut may corrupt the data.</summary>
    public static async Task<PrivateCluster> StartAsync(string directory, bool durable = true, CancellationToken cancellation = default)
    {
        if (OperatingSystem.IsWindows())
            throw new SetupException("A private PostgreSQL cluster needs Linux, macOS or WSL. On Windows, pass --connection.");

        directory = Path.TrimEndingDirectorySeparator(Path.GetFullPath(directory));
        var programs = await PostgresPrograms.FindAsync();
        PrivateCluster? cluster = null;
        try
        {
            cluster = new PrivateCluster(programs, directory, LockDirectory(directory));
            await programs.GrantAccessAsync(directory);
            await cluster.RunAsync(durable, cancellation);
            return cluster;
        }
        catch (Exception cause)
        {
            if (cluster is not null)
                await cluster.DisposeAsync();
            if (cause is IOException or UnauthorizedAccessException)
                throw new SetupException($"Cannot keep a cluster in {directory}: {cause.Message} Choose another directory.", cause);
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        // Once the lock is gone, the server in the directory may be another run's.
        if (!directoryLock.CanRead)
            return;
        await using (directoryLock)
            await Programs.StopAsync(DataDirectory);
    }

    /// <summary>
    /// Locks the directory. The lock file also marks it as ours, and the system releases the lock when its holder dies.
    /// </summary>
    private static FileStream LockDirectory(string directory)
    {
        Directory.CreateDirectory(directory);
        var path = Path.Combine(directory, LockName);
        var isOurs = File.Exists(path);
        if (!isOurs && Directory.EnumerateFileSystemEntries(directory).Any())
            throw new SetupException($"{directory} holds files that gridapi did not make. Choose a new or empty directory.");

        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException cause) when (isOurs)
        {
            throw new SetupException($"{directory} is in use by another gridapi. Stop that one, or choose another directory.", cause);
        }
    }

    private async Task RunAsync(bool durable, CancellationToken cancellation)
    {
        // A run that was killed leaves its server running.
        await Programs.StopAsync(DataDirectory);
        if (!Directory.Exists(DataDirectory))
            await InitializeAsync(durable);
        cancellation.ThrowIfCancellationRequested();

        var port = PostgresPrograms.FreePort();
        string[] speed = durable ? [] : ["fsync=off", "full_page_writes=off"];
        await Programs.StartAsync(DataDirectory, port, ["max_connections=300", .. speed]);
        ConnectionString = new NpgsqlConnectionStringBuilder
        {
            Host = "127.0.0.1",
            Port = port,
            Username = Superuser,
            Password = await File.ReadAllTextAsync(PasswordFile, cancellation),
            Database = "postgres",
            // PGSSLMODE and PGCHANNELBINDING are meant for the user's own servers. This one has no TLS.
            SslMode = SslMode.Disable,
            ChannelBinding = ChannelBinding.Prefer,
            // Looking for Kerberos prints an error where its library is missing.
            GssEncryptionMode = GssEncryptionMode.Disable,
        }.ConnectionString;
    }

    /// <summary>Runs initdb in a temporary directory and renames it, so that a data directory is either complete or absent.</summary>
    private async Task InitializeAsync(bool durable)
    {
        var unfinished = DataDirectory + ".new";
        if (Directory.Exists(unfinished))
            Directory.Delete(unfinished, recursive: true);
        Directory.CreateDirectory(unfinished);
        await Programs.ChangeOwnerAsync(unfinished);
        await WritePasswordAsync();

        string[] speed = durable ? [] : ["--no-sync"];
        await Programs.RunAsync("initdb", [
            "--pgdata", unfinished, "--encoding=UTF8", "--locale=C", "--auth=scram-sha-256",
            "--username", Superuser, "--pwfile", PasswordFile, .. speed]);
        Directory.Move(unfinished, DataDirectory);
    }

    private async Task WritePasswordAsync()
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;

        File.Delete(PasswordFile);
        await using (var file = new StreamWriter(PasswordFile, options))
            await file.WriteAsync(RandomNumberGenerator.GetHexString(32, lowercase: true));
        await Programs.ChangeOwnerAsync(PasswordFile);
    }
}
