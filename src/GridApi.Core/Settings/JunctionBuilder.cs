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
        var links = grids.Where(grid => grid.Table.Query is null).SelectMany(LinksThrough).ToLookup(each => each.Owner, each => each.Link);
        foreach (var owned in links)
        {
            var grid = owned.Key;
            var taken = grid.RelationNames.Names.Select(NameIndex<Grid>.Fold).ToHashSet(StringComparer.Ordinal);
            var names = new Dictionary<JunctionLink, string>();
            void Offer(Func<JunctionLink, string> nameOf)
            {
                var asking = owned.Where(link => !names.ContainsKey(link)).GroupBy(nameOf).ToList();
                foreach (var alone in asking.Where(group => taken.Add(NameIndex<Grid>.Fold(group.Key)) && group.Count() == 1))
                {
                    names[alone.Single()] = alone.Key;
                }
            }

            Offer(link => link.FromLink.Target.Name);
            Offer(link => $"{link.FromLink.Target.Name}_through_{link.Junction.Name}");
            Offer(link => $"{link.FromLink.Name}_through_{link.Junction.Name}");
            grid.Relations =
            [
                .. grid.Relations,
                .. owned.Where(names.ContainsKey).Select(link =>
                    new Relation { Name = names[link], Target = link.FromLink.Target, On = [], IsMany = true, Through = link }),
            ];
        }
    }

    private static IEnumerable<(Grid Owner, JunctionLink Link)> LinksThrough(Grid junction)
    {
        var toOne = junction.Relations.Where(relation => !relation.IsMany).ToList();
        return
            from near in toOne
            from far in toOne
            where near != far && AreKeyOf(junction, ColumnsOf(near), ColumnsOf(far))
            let back = near.Target.Relations.FirstOrDefault(each => each.Target == junction && IsReverse(each, near))
            where back is not null
            select (near.Target, new JunctionLink(back, far) { IsServed = true });
    }

    private static HashSet<string?> ColumnsOf(Relation relation) => [.. relation.On.Select(pair => pair.Own.Column)];

    // The two foreign keys may share a column, such as a tenant's id, but neither may contain all of the other's.
    private static bool AreKeyOf(Grid junction, HashSet<string?> near, HashSet<string?> far)
    {
        if (near.IsSubsetOf(far) || far.IsSubsetOf(near))
        {
            return false;
        }

        HashSet<string?> both = [.. near, .. far];
        return junction.Table.Indexes.Any(index => index.IsUnique && both.SetEquals(index.Columns))
            || both.SetEquals(junction.Table.Columns.Select(column => column.Name));
    }

    private static bool IsReverse(Relation back, Relation forth) =>
        back.IsMany && back.On.Select(pair => new RelationPair(pair.Other, pair.Own)).SequenceEqual(forth.On);
}
