using System.Diagnostics;
using GridApi.Server.Cluster;
using Npgsql;

namespace GridApi.Bench.Measuring;

internal static class Psql
{
    /// <summary>How to run one of psql's commands on the database.</summary>
    public static async Task<ProcessStartInfo> StartInfoAsync(OrdersDatabase orders, string command)
    {
        var psql = Path.Combine((await PostgresInstallation.FindAsync()).BinDirectory, "psql");
        var to = new NpgsqlConnectionStringBuilder(orders.ConnectionString);
        string[] arguments = ["-X", "-q", "-h", to.Host!, "-p", $"{to.Port}", "-U", to.Username!, "-d", to.Database!, "-c", command];
        return new(psql, arguments) { Environment = { ["PGPASSWORD"] = to.Password } };
    }
}
