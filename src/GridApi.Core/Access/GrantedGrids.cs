using GridApi.Core.Grids;
using GridApi.Core.Schema;

namespace GridApi.Core.Access;

/// <summary>
/// Applies one database role's grants to newly built grids. Grids are built from a catalog that holds what any role may read, so that
/// one settings file fits all roles. Here each grid gets the role's own view of its table, so no statement selects a column that the
/// role may not. <see cref="ReadRoles"/> then removes what <see cref="FindDenied"/> gives, as it does for the <c>roles</c> setting.
/// </summary>
internal sealed class GrantedGrids(RoleGrants grants)
{
    /// <summary>Gives the grids, and their junction tables, the role's view of their tables.</summary>
    public void NarrowTables(IEnumerable<Grid> grids)
    {
        foreach (var grid in grids.SelectMany(grid => JunctionsOf(grid).Append(grid)).Distinct())
        {
            grid.Table = grid.Table.Query is { } query ? Narrow(grid.Table, query) : Narrow(grid.Table);
        }
    }

    /// <summary>Narrows grids that only the settings' own filters read, and removes the fields that the role cannot read.</summary>
    public void NarrowFields(IReadOnlyCollection<Grid> grids)
    {
        NarrowTables(grids);
        foreach (var grid in grids)
        {
            grid.Fields = new([.. grid.Fields.Where(field => CanRead(field, grid))], field => field.Name);
        }
    }

    /// <summary>The grids, fields and relations that the role cannot read, among grids whose tables have been narrowed.</summary>
    public IReadOnlySet<object> FindDenied(IEnumerable<Grid> grids)
    {
        var denied = new HashSet<object>(ReferenceEqualityComparer.Instance);
        foreach (var grid in grids)
        {
            Relation[] tree = grid.Tree is null ? [] : [grid.Tree.Parent, grid.Tree.Children];
            denied.UnionWith(grid.Fields.Where(field => !CanRead(field, grid)));
            denied.UnionWith(grid.Relations.Concat(tree).Where(relation => !CanFollow(relation, grid)));
            if (!grid.Key.All(field => CanRead(field, grid)))
            {
                denied.Add(grid);
            }
        }

        return denied;
    }

    /// <summary>Removes from a grid's editing rules whatever the role has no privilege for.</summary>
    public GridEditing? Restrict(GridEditing? editing, Grid grid)
    {
        if (editing is null)
        {
            return null;
        }

        var roleWriteInfo = grants.WriteInfo.GetValueOrDefault(grid.Table.FullName);
        var table = roleWriteInfo is null ? null : Intersect(editing.Table, roleWriteInfo);
        var fields = new Dictionary<string, FieldEditing>(StringComparer.Ordinal);
        foreach (var (name, rules) in editing.Fields)
        {
            if (table is not null && Restrict(rules, grid.Fields.Find(name)!, table) is { } granted)
            {
                fields[name] = granted;
            }
        }

        return editing with
        {
            LacksRole = editing.LacksRole || (fields.Count == 0 && table is not { CanDelete: true }),
            FieldsLackingRole = [.. editing.FieldsLackingRole, .. editing.Fields.Keys.Except(fields.Keys)],
            Table = table ?? editing.Table with { CanDelete = false },
            Fields = fields,
        };
    }

    private static FieldEditing? Restrict(FieldEditing rules, Field field, TableWriteInfo table)
    {
        // An edit step of the application writes such a field's value to some other column, so a grant on any column counts.
        ICollection<ColumnWriteInfo> columns = rules.NeedsSetter ? [.. table.Columns.Values] : [table.Columns[field.Column!]];
        var canInsert = rules.CanInsert && columns.Any(column => column.CanInsert);
        var canUpdate = rules.CanUpdate && columns.Any(column => column.CanUpdate);
        return canInsert || canUpdate
            ? rules with { CanInsert = canInsert, CanUpdate = canUpdate, IsRequired = rules.IsRequired && canInsert }
            : null;
    }

    private static TableWriteInfo Intersect(TableWriteInfo shared, TableWriteInfo roleWriteInfo)
    {
        // A member inside a column, such as one of a JSON document, has no grant of its own. PostgreSQL then decides at the write.
        ColumnWriteInfo IntersectColumn(string name, ColumnWriteInfo column) => roleWriteInfo.Columns.TryGetValue(name, out var granted)
            ? column with { CanInsert = column.CanInsert && granted.CanInsert, CanUpdate = column.CanUpdate && granted.CanUpdate }
            : column;

        return shared with
        {
            Columns = shared.Columns.ToDictionary(column => column.Key, column => IntersectColumn(column.Key, column.Value)),
            CanDelete = shared.CanDelete && roleWriteInfo.CanDelete,
            CanLock = roleWriteInfo.CanLock,
        };
    }

    private static IEnumerable<Grid> JunctionsOf(Grid grid) => grid.Relations.Select(relation => relation.Through?.Junction).OfType<Grid>();

    // A view or a foreign table may choose its rows by the caller's claims, or read a table with policies. Nothing proves that it does not.
    private static bool MayHideRows(Table table) => table.HasRowSecurity || table.Kind is TableKind.View or TableKind.ForeignTable;

    private Table Narrow(Table shared)
    {
        if (!grants.Tables.TryGetValue(shared.FullName, out var roleTable))
        {
            return shared with { Columns = [], HasRowAddress = false, HasRowSecurity = true, Log = null };
        }

        return shared with
        {
            Columns = [.. shared.Columns.IntersectBy(roleTable.Columns.Select(column => column.Name), column => column.Name)],
            HasRowAddress = roleTable.HasRowAddress,
            HasRowSecurity = MayHideRows(roleTable),
            SelectPolicy = grants.Policies.GetValueOrDefault(shared.FullName),
            Log = roleTable.Log is null ? null : shared.Log,
        };
    }

    // An application's query selects all of its cells, so the role can read all of it or nothing.
    private Table Narrow(Table shared, RowQuery query)
    {
        var names = query.BaseTable is null ? query.OtherTables : query.OtherTables.Append(query.BaseTable.FullName);
        var tables = names.Select(grants.Tables.GetValueOrDefault).ToList();
        var roleTable = query.BaseTable is null ? null : grants.Tables.GetValueOrDefault(query.BaseTable.FullName);
        var granted = roleTable?.Columns ?? [];
        var withheld = query.BaseTable?.Columns.Select(column => column.Name).Except(granted.Select(column => column.Name)) ?? [];
        var canRead = !tables.Contains(null) && !withheld.Intersect(shared.Columns.Select(column => column.Name)).Any();
        return shared with
        {
            Columns = canRead ? shared.Columns : [],
            HasRowSecurity = shared.HasRowSecurity || !canRead || query.BaseTable is null || tables.Exists(table => MayHideRows(table!)),
            Log = roleTable?.Log is null ? null : shared.Log,
        };
    }

    private bool CanRead(Field field, Grid grid) => field switch
    {
        { Path: { } path } => CanRead(path.Source, grid, path.Join?.Steps.Select(step => step.Relation) ?? []),
        { Rollup: { } rollup } => CanRead(rollup.Source, grid, [rollup.Relation]),
        { Computation: { } computed } => grants.Expressions.Contains((grid.Table.FullName, computed.Sql)),
        _ => grid.Table.Columns.Any(column => column.Name == field.Column),
    };

    private bool CanRead(Field? source, Grid grid, IEnumerable<Relation> relations)
    {
        foreach (var relation in relations)
        {
            if (!CanFollow(relation, grid))
            {
                return false;
            }

            grid = relation.Target;
        }

        return source is null || CanRead(source, grid);
    }

    private bool CanFollow(Relation relation, Grid from) => relation.Through is { } link
        ? CanFollow(link.ToLink, from) && CanFollow(link.FromLink, link.Junction)
        : relation.On.All(pair => CanRead(pair.Own, from) && CanRead(pair.Other, relation.Target));
}
