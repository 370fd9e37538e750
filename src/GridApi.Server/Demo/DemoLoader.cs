using System.Data;
using GridApi.Core.Errors;
using GridApi.Postgres.Connections;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Tracking;
using GridApi.Server.Demo.Model;
using Npgsql;

namespace GridApi.Server.Demo;

/// <summary>Puts the demo's data in a database. One transaction does it all, so an interrupted load leaves nothing behind.</summary>
internal sealed class DemoLoader(NpgsqlConnection connection, TextWriter progress, CancellationToken cancellation)
{
    public static async Task EnsureLoadedAsync(string connectionString, TextWriter progress, CancellationToken cancellation)
    {
        var parsed = ConnectionStrings.Parse(connectionString);
        var settings = parsed.Builder;
        settings.Pooling = false;
        settings.CommandTimeout = 0;
        if (settings.Host!.Contains(','))
            settings.TargetSessionAttributes = "primary";

        try
        {
            await using var source = parsed.CreateSource(loadsTypes: true);
            await using var connection = await source.OpenConnectionAsync(cancellation);
            await new DemoLoader(connection, progress, cancellation).RunAsync();
        }
        catch (NpgsqlException cause)
        {
            var reason = (cause as PostgresException)?.MessageText ?? cause.Message;
            throw new SetupException($"Cannot load the demo's data: {reason.TrimEnd('.')}. {Hint(cause.SqlState)}", cause);
        }
    }

    private static string Hint(string? sqlState) => sqlState switch
    {
        PostgresErrorCodes.DuplicateTable => $"The demo did not make that table. Move it out of the schema {DemoContext.Schema}.",
        PostgresErrorCodes.DependentObjectsStillExist => $"Drop what depends on the tables in {DemoContext.Schema}, and start again.",
        PostgresErrorCodes.UndefinedObject => "The demo needs PostGIS, and a PostgreSQL that was built with ICU.",
        _ => "Give --connection a running PostgreSQL with PostGIS and a role that may create schemas and extensions, or leave it out.",
    };

    private async Task RunAsync()
    {
        await using var transaction = await connection.BeginTransactionAsync(IsolationLevel.ReadCommitted, cancellation);
        // Of two demos that start on one database, the second waits and then finds the data.
        await ExecuteAsync($"set local statement_timeout = 0; select pg_advisory_xact_lock(hashtext('{DemoContext.Schema}'))");

        var marks = await ReadMarksAsync();
        if (!DemoContext.Tables.All(table => marks.GetValueOrDefault(table) == DemoContext.CurrentMark))
        {
            await progress.WriteLineAsync($"Loading the demo's data into the schema {DemoContext.Schema}...");
            // No CASCADE: what a user built on these tables is not ours to drop.
            if (marks.Count > 0)
                await ExecuteAsync($"drop table {Qualified(marks.Keys)}");
            await LoadAsync();
        }

        foreach (var table in DemoContext.Tables)
            await TrackAsync(table);
        await transaction.CommitAsync(cancellation);
    }

    /// <summary>Gives the table a change log, unless it has one or is another role's. Its rows stay as they are.</summary>
    private async Task TrackAsync(string table)
    {
        await using var command = Command(
            """
            select array(select attname::text from pg_attribute
                         where attrelid = c.oid and attnum > 0 and not attisdropped and attgenerated <> 'v' order by attnum)
            from pg_class c
            where c.oid = $1::regclass and pg_has_role(relowner, 'USAGE') and has_schema_privilege(relnamespace, 'CREATE')
                and not exists (select from pg_trigger where tgrelid = c.oid and tgname = $2::name)
            """,
            Qualified([table]),
            ChangeLogFormat.NameFor(DemoContext.Schema, table));
        if (await command.ExecuteScalarAsync(cancellation) is string[] columns)
            await ExecuteAsync(new ChangeLogScript(DemoContext.Schema, table).Install(columns, reader: null));
    }

    /// <summary>The tables that some version of the demo made, each with the comment that marks it.</summary>
    private async Task<Dictionary<string, string>> ReadMarksAsync()
    {
        await using var command = Command(
            """
            select relname::text, mark from pg_class, obj_description(oid, 'pg_class') as mark
            where relnamespace = to_regnamespace($1) and starts_with(mark, $2)
            """,
            DemoContext.Schema,
            DemoContext.Mark);
        await using var reader = await command.ExecuteReaderAsync(cancellation);
        var marks = new Dictionary<string, string>();
        while (await reader.ReadAsync(cancellation))
            marks[reader.GetString(0)] = reader.GetString(1);
        return marks;
    }

    private async Task LoadAsync()
    {
        await using var context = new DemoContext(connection);
        var schema = DemoSchema.Of(context);
        await ExecuteAsync(schema.Extensions);
        // An extension that was there already may be in a schema off the search path.
        await ExecuteAsync(
            """
            select set_config('search_path', string_agg(extnamespace::regnamespace::text, ','), true)
            from pg_extension where extname = any($1)
            """,
            [DemoContext.Extensions]);
        await ExecuteAsync(schema.Tables);

        var copier = new TableCopier(context, progress);
        var countries = DemoFiles.Countries();
        var cities = DemoFiles.Cities();
        await copier.CopyAsync(countries, cancellation);
        await copier.CopyAsync(cities, cancellation);
        await copier.CopyAsync(OrderGenerator.Generate(cities), cancellation);
        await copier.CopyAsync(Model.Place.Tree(countries, cities), cancellation);

        await progress.WriteLineAsync("  indexes and statistics");
        await ExecuteAsync(schema.Indexes);
        await ExecuteAsync($"analyze {Qualified(DemoContext.Tables)}");
    }

    private static string Qualified(IEnumerable<string> tables) =>
        string.Join(", ", tables.Select(table => $"{DemoContext.Schema}.{SqlNames.Quote(table)}"));

    private async Task ExecuteAsync(string sql, params object[] values)
    {
        await using var command = Command(sql, values);
        await command.ExecuteNonQueryAsync(cancellation);
    }

    private NpgsqlCommand Command(string sql, params object[] values)
    {
        var command = new NpgsqlCommand(sql, connection);
        foreach (var value in values)
            command.Parameters.Add(new NpgsqlParameter { Value = value });
        return command;
    }
}
