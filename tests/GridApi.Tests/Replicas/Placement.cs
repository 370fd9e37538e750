using GridApi.Tests.Harness;

namespace GridApi.Tests.Replicas;

/// <summary>Finds out which host answers.</summary>
internal static class Placement
{
    public static async Task<(int Port, string? Name)> ReadAsync(this TestServer server, string grid = "placed")
    {
        var row = (await server.QueryAsync(grid, new { limit = 1 })).Rows[0];
        return (row.GetProperty("port").GetInt32(), row.GetProperty("name").GetString());
    }

    /// <summary>Every read on the way must succeed.</summary>
    public static Task UntilOnAsync(this TestServer server, Node node, string grid = "placed") =>
        Replicated.UntilAsync(async () => (await server.ReadAsync(grid)).Port == node.Port);
}
