using GridApi.Postgres.Tracking;
using Microsoft.EntityFrameworkCore.Migrations;

namespace GridApi;

/// <summary>Gives a table a change log in an EF Core migration, as <c>gridapi track</c> does for the server.</summary>
public static class ChangeLogMigrationExtensions
{
    /// <summary>Installs the table's log, or replaces it. Counts, positions and aggregates then stay cached while it is written.</summary>
    /// <param name="migration">The migration's builder.</param>
    /// <param name="table">The table's name in the database.</param>
    /// <param name="columns">The columns to copy into the log: the key, and those that queries filter, sort or group by.</param>
    /// <param name="schema">The table's schema.</param>
    /// <param name="reader">The role that the application connects as, where that is not the one that runs the migration.</param>
    public static MigrationBuilder AddGridChangeLog(
        this MigrationBuilder migration, string table, IEnumerable<string> columns, string schema = "public", string? reader = null)
    {
        ArgumentNullException.ThrowIfNull(migration);
        ArgumentException.ThrowIfNullOrEmpty(table);
        ArgumentNullException.ThrowIfNull(columns);

        var script = new ChangeLogScript(schema, table);
        List<string> names = [.. columns.Distinct()];
        migration.Sql(script.RequireColumns(names));
        migration.Sql(script.Install(names, reader));
        return migration;
    }

    /// <summary>Removes the table's log, with its trigger and functions.</summary>
    /// <param name="migration">The migration's builder.</param>
    /// <param name="table">The table's name in the database.</param>
    /// <param name="schema">The table's schema.</param>
    public static MigrationBuilder DropGridChangeLog(this MigrationBuilder migration, string table, string schema = "public")
    {
        ArgumentNullException.ThrowIfNull(migration);
        ArgumentException.ThrowIfNullOrEmpty(table);

        migration.Sql(new ChangeLogScript(schema, table).Remove());
        return migration;
    }
}
