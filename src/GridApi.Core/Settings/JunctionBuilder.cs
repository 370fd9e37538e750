using GridApi.Core.Grids;

namespace GridApi.Core.Settings;

/// <summary>Adds a many-to-many relation to both grids that a junction table joins. Every other relation keeps its name.</summary>
/// <remarks>
/// A junction is a served grid with two to-one relations whose columns together are a unique key, or are all of its columns. The relation
/// reads it as any other request does, so its roles and its row filter hold.
/// </remarks>
internal static class JunctionBuilder
{
    public static void AddTo(IReadOnlyList<Grid> grids)
    {
        // An application's model says for itself which of its relations are many-to-many.
        var links = grids.Where(grid => grid.Table.Query is null)
            .SelectMany(LinksThrough)
            .ToLookup(found => found.Owner, found => found.Link);
        foreach (var gridLinks in links)
        {
            var grid = gridLinks.Key;
            var takenNames = grid.RelationNames.Names.Select(NameIndex<Grid>.Fold).ToHashSet(StringComparer.Ordinal);
            var names = new Dictionary<JunctionLink, string>();

            // One round of naming. A free name goes to the unnamed link that asks for it, or to none if several do.
            void Offer(Func<JunctionLink, string> nameOf)
            {
                var linksByName = gridLinks.Where(link => !names.ContainsKey(link)).GroupBy(nameOf).ToList();
                foreach (var contenders in linksByName
                    .Where(group => takenNames.Add(NameIndex<Grid>.Fold(group.Key)) && group.Count() == 1))
                {
                    names[contenders.Single()] = contenders.Key;
                }
            }

            Offer(link => link.FromLink.Target.Name);
            Offer(link => $"{link.FromLink.Target.Name}_through_{link.Junction.Name}");
            Offer(link => $"{link.FromLink.Name}_through_{link.Junction.Name}");
            grid.Relations =
            [
                .. grid.Relations,
                .. gridLinks.Where(names.ContainsKey).Select(link =>
                    new Relation { Name = names[link], Target = link.FromLink.Target, On = [], IsMany = true, Through = link }),
            ];
        }
    }

    private static IEnumerable<(Grid Owner, JunctionLink Link)> LinksThrough(Grid junction)
    {
        var toOne = junction.Relations.Where(relation => !relation.IsMany).ToList();
        return
            from toOwner in toOne
            from toTarget in toOne
            where toOwner != toTarget && AreKeyOf(junction, ColumnsOf(toOwner), ColumnsOf(toTarget))
            let reverse = toOwner.Target.Relations.FirstOrDefault(relation => relation.Target == junction && IsReverse(relation, toOwner))
            where reverse is not null
            select (toOwner.Target, new JunctionLink(reverse, toTarget) { IsServed = true });
    }

    private static HashSet<string?> ColumnsOf(Relation relation) => [.. relation.On.Select(pair => pair.Own.Column)];

    // The two foreign keys may share a column, such as a tenant's id, but neither may contain all of the other's.
    private static bool AreKeyOf(Grid junction, HashSet<string?> ownerColumns, HashSet<string?> targetColumns)
    {
        if (ownerColumns.IsSubsetOf(targetColumns) || targetColumns.IsSubsetOf(ownerColumns))
        {
            return false;
        }

        HashSet<string?> both = [.. ownerColumns, .. targetColumns];
        return junction.Table.Indexes.Any(index => index.IsUnique && both.SetEquals(index.Columns))
            || both.SetEquals(junction.Table.Columns.Select(column => column.Name));
    }

    private static bool IsReverse(Relation reverse, Relation forward) =>
        reverse.IsMany && reverse.On.Select(pair => new RelationPair(pair.Other, pair.Own)).SequenceEqual(forward.On);
}
