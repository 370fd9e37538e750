using GridApi.Core.Schema;
using GridApi.EntityFrameworkCore.Members;
using GridApi.EntityFrameworkCore.Querying;
using GridApi.Postgres.Sql;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;

namespace GridApi.EntityFrameworkCore.Mapping;

/// <summary>A member, its column in the grid's source, and the table's column that stores it, if one does.</summary>
/// <remarks>The suffix is SQL that follows the stored value, such as a cast. It is empty for most cells.</remarks>
internal sealed record MappedCell(Member Member, Column Column, string? StoredIn, string Suffix);

/// <summary>
/// A grid's query, described as a table. It takes a key, indexes or nullability from the real table only where they are also true of
/// the query.
/// </summary>
internal sealed class MappedGrid
{
    public MappedGrid(
        FlatQuery query, SelectExpression tree, QueryFacts facts, ContextSql sql, IReadOnlyList<Column> probed, AppJson json,
        bool mayReadShards)
    {
        Query = query;
        var baseTable = facts.BaseTable;
        var entityKey = query.Entity?.FindPrimaryKey()?.Properties ?? [];
        foreach (var (index, member) in query.Members.Index())
        {
            var tableColumn = baseTable?.Columns.FirstOrDefault(column => column.Name == facts.Columns[index]);
            var stored = tableColumn
                ?? probed[index] with { IsNullable = !query.Grid.IsWholeSet || !entityKey.Contains(member.Property) };
            var asStored = query.Grid.SettingsAlong(member.Path).Exists(field => field.IsStored) ? new ModelType(stored.Type) : null;
            var modelType = asStored ?? ModelTypes.Of(stored.Type, tree.CellOf(index).TypeMapping!, json.OptionsFor(member));
            var (type, suffix) = modelType ?? throw query.Grid.Error(
                $"The converter of {member.Path} stores a type that is not read here. Hide the field, or call AsStored on it.");
            var keepsStoredColumn = suffix.Length == 0 && !Cells.Exists(cell => cell.Column.Name == stored.Name);
            var column = keepsStoredColumn
                ? stored with { Type = type }
                : new Column(probed[index].Name, type, stored.IsNullable, suffix.Length == 0 ? stored.Collation : null);

            Cells.Add(new(member, column, tableColumn?.Name, suffix));
        }

        Identity = [.. entityKey.Select(CellOf)];
        var mayOmitRows = !query.Grid.IsWholeSet || !facts.IsWholeTable;
        var selected = Cells.Select((cell, index) => $"{ContextRowQuery.NameOf(index)}{cell.Suffix} AS {SqlNames.Quote(cell.Column.Name)}");
        List<string> identity = [.. Identity.Select(cell => cell.Column.Name)];
        var showsTableKey = baseTable?.PrimaryKey
            .All(name => Cells.Exists(cell => cell.Member.IsShown && cell.Column.Name == name)) is true;
        var keyOfTable = showsTableKey ? baseTable!.PrimaryKey : [];
        var identityIsKey = identity.Count > 0 && (baseTable is not null || query.Grid.IsWholeSet);
        var tokens = Cells.Where(cell => cell.Member.Property?.IsConcurrencyToken is true);
        var kind = baseTable?.Kind ?? TableKind.View;
        Table = new(baseTable?.Schema ?? "", baseTable?.Name ?? query.Grid.Name, kind, [.. Cells.Select(cell => cell.Column)])
        {
            PrimaryKey = identityIsKey ? identity : keyOfTable,
            Indexes = baseTable?.Indexes ?? [],
            Log = baseTable?.Log,
            Comment = baseTable?.Comment,
            HasChildren = baseTable?.HasChildren ?? false,
            MayReadShards = mayReadShards,
            HidesRemoteCosts = facts.Tables.Any(table => table.HidesRemoteCosts),
            HasRowSecurity = mayOmitRows || baseTable?.HasRowSecurity is true,
            Query = new ContextRowQuery(sql, string.Join(", ", selected), Cells.Count)
            {
                BaseTable = baseTable,
                MayOmitRows = mayOmitRows,
                OtherTables = facts.Others,
                IdentityColumns = identity,
                FilteredColumns = facts.VisibilityColumns?.Columns ?? [],
                ConcurrencyTokens = [.. tokens.Select(cell => cell.Column.Name)],
            },
        };
    }

    public FlatQuery Query { get; }

    public List<MappedCell> Cells { get; } = [];

    /// <summary>The cells of the entity's primary key.</summary>
    public IReadOnlyList<MappedCell> Identity { get; }

    /// <summary>False for a projection, and where an outer join may give no entity.</summary>
    public bool HasEntityInEachRow => Identity.Count > 0 && Identity.All(cell => !cell.Column.IsNullable);

    public Table Table { get; }

    public MappedCell CellOf(IProperty property) => Cells.First(cell => cell.Member.Steps is [var only] && only == property);

    public MappedCell CellOf(Core.Grids.Field field) => Cells.First(cell => cell.Column.Name == field.Column);
}
