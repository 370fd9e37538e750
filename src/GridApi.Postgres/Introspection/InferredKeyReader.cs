using GridApi.Core.Schema;

namespace GridApi.Postgres.Introspection;

/// <summary>Finds the foreign keys that hold for a table or view although it does not declare them.</summary>
/// <remarks>
/// A partitioned table takes the keys of its partitions, unless two of them lead from the same columns to different tables. A view takes
/// the keys whose columns it shows. A key may also lead to a view of the referenced table alone, for a database that serves only views.
/// </remarks>
internal static class InferredKeyReader
{
    // A partition may number its columns differently from its root.
    private const string Sql = """
        SELECT r.root, r.root = k.conrelid,
            CASE WHEN r.root = k.conrelid THEN k.conkey ELSE ARRAY(
                SELECT b.attnum FROM unnest(k.conkey) WITH ORDINALITY u (number, place)
                JOIN pg_attribute a ON a.attrelid = k.conrelid AND a.attnum = u.number
                JOIN pg_attribute b ON b.attrelid = r.root AND b.attname = a.attname ORDER BY u.place) END,
            k.confrelid, k.confkey
        FROM pg_constraint k, LATERAL (SELECT coalesce(pg_partition_root(k.conrelid)::oid, k.conrelid)) r (root)
        WHERE k.contype = 'f' AND k.conparentid = 0 AND to_jsonb(k) ->> 'conperiod' IS DISTINCT FROM 'true'
        ORDER BY k.conname, k.conrelid
        """;

    /// <summary>The keys by their table. Of those on the same columns, the best comes first.</summary>
    /// <param name="source">Runs the statements.</param>
    /// <param name="tables">The tables that the role may read.</param>
    /// <param name="names">The columns that the role may read.</param>
    public static async Task<ILookup<uint, ForeignKey>> ReadAsync(
        CatalogSource source, IReadOnlyDictionary<uint, Table> tables, IReadOnlyDictionary<ColumnId, string> names)
    {
        var keys = await source.ReadAsync(Sql, row => new Key(
            new(row.GetFieldValue<uint>(0), row.GetFieldValue<short[]>(2)),
            new(row.GetFieldValue<uint>(3), row.GetFieldValue<short[]>(4)),
            row.GetBoolean(1)));
        var origins = await ViewOrigins.ReadAsync(source);
        var shownAs = origins.ToLookup(origin => origin.Value, origin => origin.Key);
        var tablesUnder = origins.ToLookup(origin => origin.Key.Table, origin => origin.Value.Table);
        var inferred =
            from key in Unambiguous(keys)
            from referencing in WithViews(key.From)
            from referenced in WithViews(key.To).Where(side => tablesUnder[side.Table].All(table => table == key.To.Table))
            where !key.IsDeclared || referencing != key.From || referenced != key.To
            let target = tables[referenced.Table]
            select (referencing.Table, Key: new ForeignKey(NamesOf(referencing), target.Schema, target.Name, NamesOf(referenced)));
        return inferred.ToLookup(found => found.Table, found => found.Key);

        string[] NamesOf(Side side) => [.. side.Numbers.Select(number => names[new(side.Table, number)])];

        // The side itself, then the same columns in each view that shows them all, the view with the most columns first.
        IEnumerable<Side> WithViews(Side side)
        {
            var parts = side.Numbers.Select(number => shownAs[new(side.Table, number)].ToList()).ToList();
            return parts[0].OrderByDescending(first => tablesUnder[first.Table].Count()).ThenBy(first => first.Table)
                .Select(first => new Side(
                    first.Table, [first.Number, .. parts.Skip(1).Select(part => part.Find(column => column.Table == first.Table).Number)]))
                .Prepend(side)
                .Where(candidate => tables.ContainsKey(candidate.Table)
                    && candidate.Numbers.All(number => names.ContainsKey(new(candidate.Table, number))));
        }
    }

    private static IEnumerable<Key> Unambiguous(List<Key> keys) => keys.GroupBy(key => key.From.Text).SelectMany(onSameColumns =>
    {
        var distinct = onSameColumns.OrderByDescending(key => key.IsDeclared).DistinctBy(key => key.To.Text).ToList();
        return distinct.Count == 1 ? distinct : distinct.FindAll(key => key.IsDeclared);
    });

    /// <summary>One end of a foreign key: a table or view, and the numbers of its columns.</summary>
    private sealed record Side(uint Table, short[] Numbers)
    {
        public string Text => $"{Table} {string.Join(' ', Numbers)}";
    }

    private sealed record Key(Side From, Side To, bool IsDeclared);
}
