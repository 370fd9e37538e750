using Npgsql;

namespace GridApi.Tests.Tracking;

/// <summary>One of several connections that write at random. Each has the ids of one remainder, so none waits for another.</summary>
internal sealed class Writer(NpgsqlConnection connection, string table, int number, Random random) : IAsyncDisposable
{
    public const int Count = 3;

    private int nextId = (random.Next(1, 3000) * 90_000) + number;
    private Stage stage;

    private enum Stage
    {
        Idle,
        InTransaction,
        InSavepoint,
        Prepared,
    }

    private string Own => $"id % {Count} = {number}";

    /// <summary>Takes one step, and gives its SQL.</summary>
    public async Task<string> StepAsync()
    {
        var (sql, next) = (stage, random.Next(10)) switch
        {
            (Stage.Idle, < 4) => ($"begin; {Write()}", Stage.InTransaction),
            (Stage.InTransaction, < 3) => ("commit", Stage.Idle),
            (Stage.InTransaction, 3) => ("rollback", Stage.Idle),
            (Stage.InTransaction, 4 or 5) => ($"savepoint s; {Write()}", Stage.InSavepoint),
            (Stage.InTransaction, 6) => ($"prepare transaction '{table}{number}'", Stage.Prepared),
            (Stage.InSavepoint, < 5) => ("rollback to s", Stage.InTransaction),
            (Stage.InSavepoint, _) => ("release s", Stage.InTransaction),
            (Stage.Prepared, < 8) => ($"commit prepared '{table}{number}'", Stage.Idle),
            (Stage.Prepared, _) => ($"rollback prepared '{table}{number}'", Stage.Idle),
            _ => (Write(), stage),
        };
        await RunAsync(sql);
        stage = next;
        return sql;
    }

    public async Task CommitAsync()
    {
        if (stage is not Stage.Idle)
            await RunAsync(stage is Stage.Prepared ? $"commit prepared '{table}{number}'" : "commit");
        stage = Stage.Idle;
    }

    public async ValueTask DisposeAsync()
    {
        await CommitAsync();
        await connection.DisposeAsync();
    }

    private string Write()
    {
        var from = random.Next(BusyCluster.Rows);
        var few = $"{Own} and id between {from} and {from + 12}";
        var some = random.Next(6) == 0 ? $"{Own} and id between {from} and {from + 900}" : few;
        var salt = random.Next(1000);
        var first = nextId += 30 * Count;
        return random.Next(8) switch
        {
            0 => $"insert into {table} select m.* from generate_series({first}, {first + 40}, {Count}) i, made(i, {salt}) m",
            1 => $"delete from {table} where {some}",
            2 => $"update {table} set id = {first} + id - (select min(id) from {table} where {few}) where {few}",
            3 => $"update {table} set label = label where {some}",
            4 => $"update {table} set rank = {random.Next(1100)}, day = null where {some}",
            5 => $"update {table} set kind = 'kind {random.Next(12)}', amount = amount + 30 where {some}",
            _ => $"""
                update {table} t set (tenant, rank, kind, label, day, amount) =
                    (select tenant, rank, kind, label, day, amount from made(t.id, {salt})) where {some}
                """,
        };
    }

    private async Task RunAsync(string sql)
    {
        await using var command = new NpgsqlCommand(sql, connection);
        await command.ExecuteNonQueryAsync();
    }
}
