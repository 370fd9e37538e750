using System.Buffers;
using System.Text.Json;
using GridApi.AspNetCore.Runtime;
using GridApi.Postgres.Exporting;
using GridApi.Postgres.Exporting.Formats;
using GridApi.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace GridApi.Tests.Exporting;

public sealed class CsvAllocationTests(CsvAllocationTests.Data data) : IClassFixture<CsvAllocationTests.Data>
{
    [Fact]
    public async Task A_row_allocates_nothing_once_the_buffers_have_grown()
    {
        var bytes = (await Download.OfAsync(data.Server, "wide", "{}")).Lines.Select(line => line.GetInt64()).ToList();

        Assert.Equal(100, bytes.Count);
        Assert.NotEqual(0, bytes[0]);
        Assert.All(bytes.Skip(10), allocated => Assert.Equal(0, allocated));
    }

    public sealed class Data() : ServedDatabase(
        """
        create table wide as
            select id, '=a,"b"' as name, null::text as note, -id * 1.25 as total, id / 7::float8 as ratio, true as flag, now() as at,
                current_date as day, gen_random_uuid() as token, '{"a": 1}'::jsonb as doc, array[id] as list,
                ST_Point(1.5, 2, 4326)::geometry(Point, 4326) as place
            from generate_series(100, 199) as id
        """)
    {
        protected override void Adjust(IServiceProvider services) => services.GetRequiredService<GridRuntime>().Exports.Formats =
            [CsvWriter.Format with { CreateWriter = row => new Meter(new(row)) }];
    }

    /// <summary>Writes, in place of each row, the bytes that writing it allocated.</summary>
    private sealed class Meter(CsvWriter csv) : ExportWriter
    {
        public override async ValueTask WriteRowAsync(NpgsqlDataReader reader)
        {
            csv.Output.ResetWrittenCount();
            var before = GC.GetAllocatedBytesForCurrentThread();
            await csv.WriteRowAsync(reader);
            Output.Write(JsonSerializer.SerializeToUtf8Bytes(GC.GetAllocatedBytesForCurrentThread() - before));
            Output.Write("\n"u8);
        }
    }
}
