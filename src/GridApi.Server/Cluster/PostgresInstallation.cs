using System.Globalization;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;

namespace GridApi.Server.Cluster;

/// <summary>A PostgreSQL server on this machine that has PostGIS.</summary>
internal sealed partial record PostgresInstallation(string BinDirectory, int MajorVersion)
{
    private static readonly (string Parent, string Pattern)[] PackageDirectories =
    [
        ("/usr/lib/postgresql", "*"),
        ("/usr", "pgsql-*"),
        ("/opt/homebrew/opt", "postgresql*"),
        ("/usr/local/opt", "postgresql*"),
        ("/home/linuxbrew/.linuxbrew/opt", "postgresql*"),
    ];

    public static async Task<PostgresInstallation> FindAsync()
    {
        string? withoutPostgis = null;
        foreach (var bin in await CandidatesAsync())
        {
            var version = VersionNumber().Match((await ChildProcess.RunAsync(Path.Combine(bin, "postgres"), ["--version"])).Output);
            if (!version.Success)
                continue;
            if (await HasPostgisAsync(bin))
                return new(bin, int.Parse(version.Value, CultureInfo.InvariantCulture));
            withoutPostgis ??= bin;
        }

        throw new SetupException(
            (withoutPostgis is null ? "PostgreSQL is not installed." : $"The PostgreSQL in {withoutPostgis} has no PostGIS.")
            + " Install both (apt-get install postgresql postgresql-postgis, or brew install postgis), or pass --connection.");
    }

    private static async Task<IEnumerable<string>> CandidatesAsync()
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathFullyQualified);
        var configured = await ChildProcess.RunAsync("pg_config", ["--bindir"]);
        var packaged = PackageDirectories
            .Where(location => Directory.Exists(location.Parent))
            .SelectMany(location => Directory.GetDirectories(location.Parent, location.Pattern).OrderDescending(StringComparer.Ordinal))
            .Select(directory => Path.Combine(directory, "bin"));
        return path.Concat(configured.Succeeded ? [configured.Output] : []).Concat(packaged).Distinct()
            .Where(bin => File.Exists(Path.Combine(bin, "initdb")));
    }

    private static async Task<bool> HasPostgisAsync(string bin)
    {
        // Some distributions ship pg_config only with the development headers.
        var configured = await ChildProcess.RunAsync(Path.Combine(bin, "pg_config"), ["--sharedir"]);
        string[] shares = configured.Succeeded ? [configured.Output] : ["../share", "../share/pgsql", "../share/postgresql"];
        return shares.Any(share => File.Exists(Path.Combine(bin, share, "extension", "postgis.control")));
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex VersionNumber();
}
