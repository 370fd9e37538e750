using System.Globalization;
using GridApi.Core.Errors;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using Npgsql;

namespace GridApi.Postgres.Exporting;

/// <summary>Counts and streams one export in one snapshot. Its time limit restarts with each row read and each chunk sent.</summary>
internal sealed class ExportExecutor(Session session, ExportWriter writer, SendChunk send, int maxRows)
{
    private const int ChunkBytes = 64 * 1024;

    // PostgreSQL's timeout would count the whole download.
    private static readonly Statement LiftTimeout = Statement.Setup("SELECT set_config('statement_timeout', '0', true)");

    private long progressedAt;

    /// <summary>Runs the export, and returns the number of rows.</summary>
    public async Task<long> RunAsync(ExportSource rows, IReadOnlyList<string> selected)
    {
        var all = rows.Select(selected, maxRows + 1L);
        session.HoldSnapshot(all.Facts);
        if (await HasTooManyAsync(rows, selected))
        {
            throw TooManyRows();
        }

        await writer.StartAsync();
        NoteProgress();
        var written = await WriteRowsAsync(all);
        await writer.FinishAsync();
        await SendAsync();
        return written;
    }

    private async Task<bool> HasTooManyAsync(ExportSource rows, IReadOnlyList<string> selected)
    {
        var parameters = new SqlParameters(rows.Matching);
        var beyond = $"SELECT EXISTS (SELECT 1 {rows.Matching.Sql} LIMIT 1 OFFSET {parameters.Add(maxRows)})";

        // The empty select locks the tables that only the columns read, so that a stale snapshot fails before the download starts.
        await using var reader = await session.QueryAsync(new(beyond, parameters), rows.Select(selected, 0));
        await reader.ReadAsync(session.Cancellation);
        return reader.GetBoolean(0);
    }

    private async Task<long> WriteRowsAsync(Statement statement)
    {
        var ct = session.Cancellation;
        await using var reader = await session.QueryAsync(LiftTimeout, statement);
        await reader.NextResultAsync(ct);
        long written = 0;
        while (await reader.ReadAsync(ct))
        {
            try
            {
                // A volatile view may give more rows than it counted.
                if (++written > maxRows)
                {
                    throw TooManyRows();
                }

                NoteProgress();
                await writer.WriteRowAsync(reader);
                if (writer.Output.WrittenCount >= ChunkBytes)
                {
                    await SendAsync();
                }
            }
            catch
            {
                await CancelAsync(reader);
                throw;
            }
        }

        return written;
    }

    private async ValueTask SendAsync()
    {
        var rest = writer.Output.WrittenMemory;
        do
        {
            // A large cell is sent in chunks, so that a slow client is not taken for a stalled one.
            var chunk = rest[..(rest.Length > 2 * ChunkBytes ? ChunkBytes : rest.Length)];
            await send(chunk, session.Cancellation);
            NoteProgress();
            rest = rest[chunk.Length..];
        }
        while (!rest.IsEmpty);

        writer.Output.ResetWrittenCount();
    }

    // Setting a timer takes a lock, so it is done once in a tick of the clock rather than for each row.
    private void NoteProgress()
    {
        var now = Environment.TickCount64;
        if (now != progressedAt)
        {
            progressedAt = now;
            session.RestartDeadline();
        }
    }

    // Disposing a reader reads all of its remaining rows. Reading with a cancelled token makes Npgsql stop the statement instead.
    private static async Task CancelAsync(NpgsqlDataReader reader)
    {
        try
        {
            while (await reader.ReadAsync(new CancellationToken(canceled: true)))
            {
                // Discard the rows that were already on their way.
            }
        }
        catch (Exception error) when (error is OperationCanceledException or NpgsqlException)
        {
            // The failure that led here is the one to report.
        }
    }

    private RequestException TooManyRows() => RequestException.Limit(
        InputPath.Root,
        string.Create(CultureInfo.InvariantCulture, $"More rows match than the limit 'exportRows', {maxRows}. Narrow the filter."));
}
