using GridApi.Core.Grids;
using GridApi.Core.Schema;

namespace GridApi.Core.Settings;

/// <summary>One direction of a foreign key between served grids, with the names that it may take.</summary>
internal sealed record RelationCandidate(Grid Owner, Grid Target, IReadOnlyList<RelationPair> On, bool IsMany)
{
    /// <summary>
    /// Whether it comes from one of <see cref="Table.InferredKeys"/>. It then gets only a name that no other relation took.
    /// </summary>
    public bool IsInferred { get; init; }

    /// <summary>The column's name, such as <c>warehouse_id</c>, or the target grid's for a composite key or a to-many relation.</summary>
    public string PlainName => !IsMany && On is [var only] ? only.Own.Name : Target.Name;

    /// <summary>The target's name with the key's columns, such as <c>orders_by_seller_id</c>.</summary>
    public string LongName => $"{Target.Name}_by_{string.Join('_', On.Select(pair => IsMany ? pair.Other.Name : pair.Own.Name))}";

    /// <summary><c>warehouse</c> for <c>warehouse_id</c> or <c>WarehouseId</c>.</summary>
    public string? ShortName => IsMany || On.Count > 1 ? null : WithoutId(PlainName);

    public static string? WithoutId(string name) => name switch
    {
        [_, .., '_', 'i' or 'I', 'd' or 'D'] => name[..^3],
        [.., var last, 'I', 'd' or 'D'] when char.IsLower(last) => name[..^2],
        _ => null,
    };

    /// <summary>
    /// The candidates by the grid that each starts from. A foreign key over a hidden column gives none, since it would reveal that
    /// column.
    /// </summary>
    public static ILookup<Grid, RelationCandidate> Among(IReadOnlyList<Grid> grids)
    {
        var byTable = grids.ToLookup(grid => (grid.Table.Schema, grid.Table.Name));
        var found = new List<RelationCandidate>();
        foreach (var child in grids)
        {
            var covered = new HashSet<string>();
            foreach (var key in child.Table.ForeignKeys.DistinctBy(Signature))
            {
                if (Add(child, key, isInferred: false))
                {
                    covered.Add(ColumnsOf(key));
                }
            }

            // Of the inferred keys on the same columns, only the first that leads to a served grid counts.
            foreach (var key in child.Table.InferredKeys.Where(key => !covered.Contains(ColumnsOf(key))))
            {
                if (Add(child, key, isInferred: true))
                {
                    covered.Add(ColumnsOf(key));
                }
            }
        }

        return found.OrderBy(candidate => candidate.IsMany).ToLookup(candidate => candidate.Owner);

        bool Add(Grid child, ForeignKey key, bool isInferred)
        {
            // Of several grids on the table, the one named after it is the parent, or else the first in the settings.
            var parents = byTable[(key.TargetSchema, key.TargetTable)].OrderBy(parent => parent.Name != key.TargetTable)
                .Select(parent => Of(child, key, parent)).OfType<RelationCandidate>().ToList();
            var reverses = parents.Select(toParent => new RelationCandidate(
                toParent.Target, child, [.. toParent.On.Select(pair => new RelationPair(pair.Other, pair.Own))], IsMany: true));
            found.AddRange(parents.Take(1).Concat(reverses).Select(candidate => candidate with { IsInferred = isInferred }));
            return parents.Count > 0;
        }
    }

    public bool Is(Grid target, IReadOnlyList<RelationPair> on, bool isMany) =>
        Target == target && IsMany == isMany && On.ToHashSet().SetEquals(on);

    private static RelationCandidate? Of(Grid child, ForeignKey key, Grid parent)
    {
        var on = key.Columns.Zip(key.TargetColumns, (childColumn, parentColumn) =>
            (Visible(child, childColumn), Visible(parent, parentColumn)) is ({ } from, { } to) ? new RelationPair(from, to) : null)
            .ToList();
        return on.Contains(null) ? null : new(child, parent, [.. on.OfType<RelationPair>()], IsMany: false);
    }

    private static Field? Visible(Grid grid, string column) => grid.Fields.FirstOrDefault(field => field.Column == column);

    private static string ColumnsOf(ForeignKey key) => string.Join('\0', key.Columns);

    // PostgreSQL lets a table hold the same key twice.
    private static string Signature(ForeignKey key) =>
        string.Join('\0', [key.TargetSchema, key.TargetTable, .. key.Columns, .. key.TargetColumns]);
}
