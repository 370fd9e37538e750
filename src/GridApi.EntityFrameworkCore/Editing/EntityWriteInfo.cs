using GridApi.Core.Errors;
using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Mapping;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Introspection;
using GridApi.Postgres.Sql;
using Microsoft.EntityFrameworkCore.Metadata;

namespace GridApi.EntityFrameworkCore.Editing;

/// <summary>Finds what both the model and the database let an edit write.</summary>
internal static class EntityWriteInfo
{
    public static async Task<TableWriteInfo> ReadAsync(MappedGrid grid, Catalog catalog, Session session)
    {
        var name = grid.Query.Grid.Name;
        if (grid.Table.Query!.BaseTable is not { } baseTable
            || grid.Identity.Count == 0
            || grid.Identity.Any(cell => cell.StoredIn is null))
        {
            throw grid.Query.Grid.Error("Its rows are not those of one table with a key. Edit a concrete entity type instead.");
        }

        var settings = new GridSettings(name, grid.Query.Grid.Path, new()) { Source = baseTable, Editing = new(true, default, default) };
        try
        {
            var table = (await WriteInfoReader.AddAsync(catalog, new() { Grids = [settings] }, session)).WriteInfo[baseTable];
            return table with { Columns = grid.Cells.ToDictionary(cell => cell.Column.Name, cell => Of(cell, grid, table)) };
        }
        catch (SetupException failure) when (BuilderErrors.Reworded(failure) is { } error)
        {
            throw error;
        }
    }

    // A constructor or an interceptor may fill in any value, so only two kinds must be sent: a key that nothing generates, and a
    // member that JSON requires of the entity itself, one step from it, rather than of a nested object.
    private static bool MustBeSent(MappedCell cell, IProperty property, MappedGrid grid) =>
        property.ValueGenerated is ValueGenerated.Never
        && property.GetValueGeneratorFactory() is null
        && ((grid.Identity is [var key] && key == cell) || cell.Member is { Json.IsRequired: true, Steps.Count: 1 });

    private static ColumnWriteInfo Of(MappedCell cell, MappedGrid grid, TableWriteInfo table)
    {
        if (cell.Member.Property is not { } property)
        {
            return new(SqlNames.Of(cell.Column.Type), CanInsert: false, CanUpdate: false, IsFilledIn: true);
        }

        // A cell with a suffix, such as a cast, is computed from its column, so the column's own rules do not describe it.
        var stored = cell is { StoredIn: { } column, Suffix: "" } ? table.Columns.GetValueOrDefault(column) : null;
        var canInsert = !property.IsConcurrencyToken
            && property.GetBeforeSaveBehavior() is PropertySaveBehavior.Save
            && stored is not { CanInsert: false }
            && !grid.Query.Entity!.ClrType.IsAbstract;
        var canUpdate = !property.IsConcurrencyToken
            && property.GetAfterSaveBehavior() is PropertySaveBehavior.Save
            && stored is not { CanUpdate: false };
        var declaredType = stored?.DeclaredType ?? SqlNames.Of(cell.Column.Type);
        return new(declaredType, canInsert, canUpdate, IsFilledIn: !MustBeSent(cell, property, grid))
        {
            DefaultsOnNull = !property.IsNullable && property.ValueGenerated.HasFlag(ValueGenerated.OnAdd),
        };
    }
}
