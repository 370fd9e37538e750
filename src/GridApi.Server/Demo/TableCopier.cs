using GridApi.Postgres.Sql;
using Microsoft.EntityFrameworkCore;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Npgsql;

namespace GridApi.Server.Demo;

/// <summary>Fills a table that the open transaction created, with binary COPY and the columns that the model gives.</summary>
internal sealed class TableCopier(DbContext context, TextWriter progress)
{
    private const int RowsPerReport = 50_000;

    private readonly WKBWriter geometryWriter = new(ByteOrder.LittleEndian, handleSRID: true);

    public async Task CopyAsync<T>(IReadOnlyList<T> rows, CancellationToken cancellation) where T : class
    {
        var entity = context.Model.FindEntityType(typeof(T))!;
        var table = entity.GetTableName()!;
        var columns = entity.GetProperties().ToList();
        var names = string.Join(", ", columns.Select(column => SqlNames.Quote(column.GetColumnName())));

        // FREEZE marks the pages as all visible, so index-only scans work without a VACUUM.
        await using var importer = await ((NpgsqlConnection)context.Database.GetDbConnection()).BeginBinaryImportAsync(
            $"copy {SqlNames.Quote(entity.GetSchema()!)}.{SqlNames.Quote(table)} ({names}) from stdin (format binary, freeze)",
            cancellation);
        for (var done = 1; done <= rows.Count; done++)
        {
            cancellation.ThrowIfCancellationRequested();
            await importer.StartRowAsync(cancellation);
            foreach (var column in columns)
                await WriteAsync(importer, column.PropertyInfo!.GetValue(rows[done - 1]), cancellation);
            if (done % RowsPerReport == 0 || done == rows.Count)
                await progress.WriteLineAsync($"  {table}: {done:N0} of {rows.Count:N0}");
        }

        await importer.CompleteAsync(cancellation);
    }

    private Task WriteAsync(NpgsqlBinaryImporter importer, object? value, CancellationToken cancellation) => value switch
    {
        null => importer.WriteNullAsync(cancellation),
        // As bytes, since PostGIS may be newer than the connection's list of types.
        Geometry geometry => importer.WriteAsync(geometryWriter.Write(geometry), cancellation),
        _ => importer.WriteAsync(value, cancellation),
    };
}
